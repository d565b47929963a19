import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Ampoule, Blueprint } from 'ampoule'
import { expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'

test('the root is the folder of a module URL, a file path or a folder path', () => {
  const root = join(fileTree({ 'my site.js/app.ts': '' }), 'my site.js')
  const file = join(root, 'app.ts')
  for (const given of [
    pathToFileURL(file),
    `${pathToFileURL(file)}?t=1`,
    file,
    root,
    `${root}/`,
    join(root, 'bundled.js'),
  ]) {
    expect(new Ampoule(given).rootPath).toBe(root)
  }
})

test.each(['myapp', '__main__', './site', '', new URL('https://example.org/app.js')])(
  'refuses the root "%s"',
  (root) => {
    expect(() => new Ampoule(root)).toThrow('import.meta.url')
  },
)

test('reads resources as bytes or text', () => {
  const root = fileTree({ 'schema.sql': '\ufeffé', 'instance/key': 'k', 'admin/note': 'n' })
  const app = new Ampoule(root)
  expect(app.openResource('schema.sql', 'utf8')).toBe('é')
  expect(app.openResource('schema.sql')).toEqual(Buffer.from('\ufeffé'))
  expect([app.instancePath, app.openInstanceResource('key', 'utf8')]).toEqual([join(root, 'instance'), 'k'])
  expect(new Blueprint('admin', { root: join(root, 'admin') }).openResource('note', 'utf8')).toBe('n')
  expect(() => app.openResource('schema.sql', 'rb')).toThrow('"rb" is not an encoding')
})

test('config files are found beside the app, or in the instance folder', () => {
  const root = fileTree({
    'c.toml': 'AT = "root"',
    'instance/c.toml': 'AT = "instance"',
    'etc/c.toml': 'AT = "etc"',
  })
  const places = [
    {},
    { instanceRelativeConfig: true },
    { instanceRelativeConfig: true, instancePath: join(root, 'etc') },
  ].map((options) => {
    const { config } = new Ampoule(root, options)
    config.fromFile('c.toml')
    return config.AT
  })
  expect(places).toEqual(['root', 'instance', 'etc'])
  expect(() => new Ampoule(root, { instancePath: 'etc' })).toThrow('absolute')
})
