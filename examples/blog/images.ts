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

/** Saves an image and gives its new name, or `undefined` if it is no image. A client's name and type prove nothing. */
export async function saveImage(bytes: Buffer): Promise<string | undefined> {
  const start = bytes.toString('hex', 0, 12)
  const [extension] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? []
  if (!extension) return undefined

  const name = `${randomUUID()}.${extension}`
  await mkdir(uploadsFolder(), { recursive: true })
  await writeFile(join(uploadsFolder(), name), bytes)
  return name
}

export async function deleteImage(name: string | null): Promise<void> {
  if (name) await rm(join(uploadsFolder(), name), { force: true })
}
