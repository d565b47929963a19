import type { Scaffold } from '../scaffold.js'
import { Declaration } from './declaration.js'

/** The route that serves the static folder of an app or a blueprint under `urlPath`. */
export class StaticDeclaration extends Declaration {
  constructor(owner: Pick<Scaffold, 'sendStaticFile'>, urlPath: string, host?: string) {
    const rule = `${urlPath.replace(/\/+$/, '')}/<path:filename>`
    super(rule, { endpoint: 'static', host }, ({ filename }) => owner.sendStaticFile(String(filename)))
  }
}
