import { createWriteStream, existsSync, promises as fs } from 'node:fs'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { FileContent } from './file-content.js'

/** Writes an upload to `path`, in place of any file that is there. */
export async function saveContent(content: FileContent, path: string): Promise<void> {
  try {
    return await content.create(path)
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' && !existsSync(dirname(path))) throw missingFolder(path, error)
    if (code !== 'EEXIST') throw error
  }
  const existing = await fs.stat(path).catch(() => undefined)
  if (existing?.isFile()) await replaceFile(content, await fs.realpath(path), existing.mode)
  else await pipeline(content.stream(), createWriteStream(path))
}

function missingFolder(path: string, cause: unknown): Error {
  const message = `The upload can't be saved, because the folder ${JSON.stringify(dirname(path))} does not exist. Create it first, with mkdirSync(folder, { recursive: true }).`
  return Object.assign(new Error(message, { cause }), { code: 'ENOENT', path })
}

/** Renames rather than overwrites: the old file may be a link to another upload, and readers never see half a file. */
async function replaceFile(content: FileContent, path: string, mode: number): Promise<void> {
  await fs.access(path, fs.constants.W_OK)
  const temporary = join(dirname(path), `.upload-${crypto.randomUUID()}`)
  try {
    await content.create(temporary)
    await fs.chmod(temporary, mode & 0o777)
    await fs.rename(temporary, path)
  } catch (error) {
    await fs.rm(temporary, { force: true })
    throw error
  }
}
