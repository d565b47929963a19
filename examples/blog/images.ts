import { randomUUID } from 'node:crypto'
import { mkdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { currentApp } from 'ampoule'

/** How each format's files begin, in hex. SVG is left out on purpose: it can hold scripts. */
const SIGNATURES = {
  png: /^89504e470d0a1a0a/,
  jpg: /^ffd8ff/,
  gif: /^474946383[79]61/,
  webp: /^52494646.{8}57454250/,
}

export function uploadsFolder(): string {
  return join(currentApp.instancePath, 'uploads')
}

/** The extension for what `file` really holds, or `undefined` if it is no image. A client's name and type prove nothing. */
export async function imageExtension(file: Blob): Promise<string | undefined> {
  const start = Buffer.from(await file.slice(0, 12).arrayBuffer()).toString('hex')
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0]
}

/** Saves an image that the form has checked, and gives its new name. */
export async function saveImage(file: Blob): Promise<string> {
  const name = `${randomUUID()}.${await imageExtension(file)}`
  await mkdir(uploadsFolder(), { recursive: true })
  await writeFile(join(uploadsFolder(), name), file.stream())
  return name
}

export async function deleteImage(name: string | null): Promise<void> {
  if (name) await rm(join(uploadsFolder(), name), { force: true })
}
