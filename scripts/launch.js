import { fileURLToPath } from 'node:url'

/** Installs and builds, then runs the command at `url` in this process, where signals reach it. */
export async function launch(url, args) {
  if (process.env.npm_lifecycle_event) stopWithParent()
  await import('./set-up.js')
  process.argv = [process.execPath, fileURLToPath(url), ...args, ...process.argv.slice(2)]
  await import(url)
}

/** npm passes a SIGTERM to the script's shell, and some shells die of it without passing it on. */
function stopWithParent() {
  const parent = process.ppid
  const watch = setInterval(() => {
    if (process.ppid === parent) return
    clearInterval(watch)
    process.kill(process.pid, 'SIGTERM')
  }, 100).unref()
}
