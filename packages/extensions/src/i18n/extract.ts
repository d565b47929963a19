// The command `ampoule i18n extract`, which gathers an app's messages into a .pot file.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import type { Ampoule } from 'ampoule'
import { decodeText } from 'ampoule/toolkit'
import type { GetTextTranslations } from 'gettext-parser'
import { loadGettextParser } from '../libraries.js'
import { messageKey } from './catalog.js'
import { isFormat } from './placeholders.js'
import { type FoundMessage, findMessages, KEYWORDS } from './source-messages.js'

interface ExtractOptions {
  output?: string
  keyword?: string[]
  addComments?: string[]
}

/** A message with every place where it is used. */
interface Gathered {
  context: string
  message: string
  plural: string | undefined
  places: Set<string>
  comments: Set<string>
}

const SOURCE_FILE = /(?<!\.d|\.test|\.spec|\.min)\.[cm]?[jt]sx?$/
const TEMPLATE_FILE = /\.(?:html?|jinja2?|j2)$/
/** Folders that hold what was installed, built or generated, or what runs in the browser. */
const SKIPPED_FOLDERS = ['node_modules', 'dist', 'build', 'coverage', 'instance', 'static']

/** Adds `i18n extract` to the app's commands. It writes `defaultOutput` unless told otherwise. */
export function addExtractCommand(app: Ampoule, defaultOutput: string): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]
  const command = app.cli
    .command('i18n')
    .description('Work with translations.')
    .command('extract [paths...]')
    .description(
      "Write the messages in templates and source to a .pot file. By default, it searches the app's folders.",
    )
    .option('-o, --output <file>', 'the file to write')
    .option('-k, --keyword <name>', 'another function that is called like gettext; may be repeated', collect)
    .option(
      '-c, --add-comments <tag>',
      'copy comments that start so, as well as NOTE: and Translators:',
      collect,
    )
  command.action((paths: string[], options: ExtractOptions) => {
    const output = options.output ?? defaultOutput
    try {
      const messages = gather(app, paths, options)
      mkdirSync(dirname(output), { recursive: true })
      writeFileSync(output, potFile(app.name, messages))
      console.log(`Wrote ${messages.length} ${messages.length === 1 ? 'message' : 'messages'} to ${output}`)
    } catch (error) {
      command.error((error as Error).message)
    }
  })
}

function filesIn(path: string, skipped: readonly string[]): string[] {
  if (!statSync(path).isDirectory()) return [path]
  return (
    readdirSync(path, { withFileTypes: true })
      .filter(
        (entry) => !entry.name.startsWith('.') && !(entry.isDirectory() && skipped.includes(entry.name)),
      )
      // A link to a folder isn't followed, since it may lead in a circle.
      .filter(
        (entry) =>
          !entry.isSymbolicLink() || statSync(join(path, entry.name), { throwIfNoEntry: false })?.isFile(),
      )
      .flatMap((entry) => filesIn(join(path, entry.name), skipped))
  )
}

function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file)
  return !isAbsolute(path) && path.split(sep)[0] !== '..'
}

function gather(
  app: Ampoule,
  paths: string[],
  { keyword = [], addComments = [] }: ExtractOptions,
): Gathered[] {
  const templateFolders = [app, ...app.blueprints.values()].flatMap(({ templateFolder }) =>
    templateFolder && existsSync(templateFolder) ? [templateFolder] : [],
  )
  const roots = paths.length > 0 ? paths.map((path) => resolve(path)) : [app.rootPath, ...templateFolders]
  const files = roots.flatMap((root) => filesIn(root, templateFolders.includes(root) ? [] : SKIPPED_FOLDERS))
  const keywords = new Map([...keyword.map((name) => [name, ['message']] as const), ...KEYWORDS])
  const commentTags = ['NOTE:', 'Translators:', ...addComments]
  const gathered = new Map<string, Gathered>()

  for (const file of [...new Set(files)].sort()) {
    const isTemplate = TEMPLATE_FILE.test(file) || templateFolders.some((folder) => isInside(folder, file))
    if (!isTemplate && !SOURCE_FILE.test(file)) continue
    const name = relative(app.rootPath, file).replaceAll(sep, '/')
    const source = readText(readFileSync(file), name)
    // HTML for another engine, or a script among the templates, needn't be valid Jinja if it has no message.
    if (source === undefined || (isTemplate && !/\btrans\b|gettext|_\s*\(/.test(source))) continue
    const onComputed = (line: number): void =>
      console.error(
        `${name}:${line}: This message is put together when it runs, so it can't be translated. Use %(name)s placeholders.`,
      )
    const found: readonly FoundMessage[] = isTemplate
      ? app.jinjaEnv.extractTranslations(source, { name, commentTags })
      : findMessages(source, { keywords, commentTags, jsx: file.endsWith('x'), onComputed })

    for (const { line, context = '', message, plural, comments } of found) {
      // The empty message is the catalogue's header.
      if (message === '') continue
      const key = messageKey(context, message)
      const entry = gathered.get(key) ?? { context, message, plural, places: new Set(), comments: new Set() }
      gathered.set(key, entry)
      entry.plural ??= plural
      entry.places.add(`${name}:${line}`)
      for (const comment of comments) entry.comments.add(comment)
    }
  }
  return [...gathered.values()]
}

/** A file's text with plain line ends, or `undefined` for one that isn't text, such as a picture among templates. */
function readText(bytes: Buffer, name: string): string | undefined {
  try {
    return decodeText(bytes).replace(/\r\n?/g, '\n')
  } catch (cause) {
    if (bytes.includes(0)) return undefined
    throw new Error(`${name} is not valid UTF-8. Save it as UTF-8.`, { cause })
  }
}

/** The text of a .pot file. It has no date, so that it changes only when a message does. */
function potFile(project: string, messages: readonly Gathered[]): Buffer {
  const translations: GetTextTranslations['translations'] = Object.create(null)
  for (const { context, message, plural, places, comments } of messages) {
    translations[context] ??= Object.create(null)
    Object.assign(translations[context] as object, {
      [message]: {
        msgctxt: context,
        msgid: message,
        msgid_plural: plural,
        msgstr: plural === undefined ? [''] : ['', ''],
        comments: {
          reference: [...places].join('\n'),
          extracted: [...comments].join('\n'),
          flag: [message, plural ?? ''].some(isFormat) ? 'python-format' : '',
        },
      },
    })
  }
  const headers = {
    'Project-Id-Version': project,
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
  }
  return loadGettextParser().po.compile({ charset: 'utf-8', headers, translations })
}
