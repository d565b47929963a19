import { checkOptions, type OptionNames } from '@ampoule/toolkit'

type Options = { size?: number } & ({ path: string } | { url: URL })

const names: OptionNames<Options> = { size: true, path: true, url: true }
checkOptions('open', { size: 1 }, names)

// @ts-expect-error A name is missing.
export const tooFew: OptionNames<Options> = { size: true, path: true }
// @ts-expect-error A name is not an option.
export const tooMany: OptionNames<Options> = { size: true, path: true, url: true, mode: true }
