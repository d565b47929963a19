/** The options that decide how the app is loaded, and so are read before its commands are known. */
export interface GlobalOptions {
  app?: string
  envFile?: string
  debug?: boolean
}

/** The commands that every app has. */
export const BUILT_IN_COMMANDS: readonly string[] = ['run', 'serve', 'routes', 'shell', 'compile-templates']

const WITH_VALUE = new Map<string, 'app' | 'envFile'>([
  ['--app', 'app'],
  ['-A', 'app'],
  ['--env-file', 'envFile'],
  ['-e', 'envFile'],
])

/** Takes the global options out of `argv`. One that lacks its value stays, for the parser to complain of. */
export function splitGlobalOptions(argv: readonly string[]): { options: GlobalOptions; args: string[] } {
  const options: GlobalOptions = {}
  const args: string[] = []
  const rest = [...argv]
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') return { options, args: [...args, arg, ...rest] }
    const [, flag = arg, attached] = /^(--[^=]+)=(.*)$/s.exec(arg) ?? /^(-[Ae])(.+)$/s.exec(arg) ?? []
    const key = WITH_VALUE.get(flag)
    // An app's command may have its own -e or --debug, and even its own --app once ours has been given.
    const command = args.find((word) => !word.startsWith('-'))
    const isOurs = command === undefined || BUILT_IN_COMMANDS.includes(command)
    const hasValue = attached !== undefined || rest[0]?.startsWith('-') === false
    if (key && hasValue && (isOurs || (flag.startsWith('--') && options[key] === undefined)))
      options[key] = attached ?? rest.shift()
    else if (isOurs && (arg === '--debug' || arg === '--no-debug')) options.debug = arg === '--debug'
    else args.push(arg)
  }
  return { options, args }
}
