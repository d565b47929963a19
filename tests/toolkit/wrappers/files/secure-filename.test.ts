import { secureFilename } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  ['My summer  trip.mov', 'My_summer_trip.mov'],
  ['../../../etc/passwd', 'etc_passwd'],
  ['C:\\Users\\me\\cv.doc', 'C_Users_me_cv.doc'],
  ['契約.pdf', '契約.pdf'],
  ['हिन्दी.txt', 'हिन्दी.txt'],
  ['U\u0308bersicht, Mai (neu).csv', 'Übersicht_Mai_neu.csv'],
  ['backup.tar.gz', 'backup.tar.gz'],
  ['😀.png', 'file.png'],
  ['❤️.png', 'file.png'],
  ['???.pdf ', 'file.pdf'],
  ['.bashrc', 'bashrc'],
  ['../.env', 'env'],
  ['.env.local', 'env.local'],
  ['__init__.py', 'init__.py'],
  ['a\0\u202egpj.exe', 'agpj.exe'],
  ['notes. . ', 'notes'],
  ['NUL.txt', '_NUL.txt'],
  ['com1', '_com1'],
  ['console.txt', 'console.txt'],
  ['', 'file'],
  ['..', 'file'],
  [`${'契'.repeat(200)}.pdf`, `${'契'.repeat(83)}.pdf`],
])('%j becomes %j', (name, safe) => {
  expect(secureFilename(name)).toBe(safe)
})

test('refuses what is not a string', () => {
  expect(() => secureFilename(undefined)).toThrow('takes a string')
})
