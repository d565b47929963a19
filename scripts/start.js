// `npm start`: serves the example blog. Further arguments go to `ampoule run`.
import { launch } from './launch.js'

const command = new URL('../packages/framework/bin/ampoule.js', import.meta.url)
await launch(command, ['--app', 'examples/blog/app.ts', 'run'])
