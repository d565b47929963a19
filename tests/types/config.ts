import { Config } from 'ampoule'

declare module 'ampoule' {
  interface ConfigValues {
    RETRY_COUNT: number
  }
}

const config = new Config('/app')
export const count: number = config.RETRY_COUNT
export const name: string = config.get('SERVER_NAME', 'localhost')
config.DATABASE = 'site.db'
config.MAX_CONTENT_LENGTH = null
config.update({ SECRET_KEY: process.env.KEY, ANYTHING: [1] })

interface Settings {
  TESTING: boolean
}
declare const settings: Settings
declare const overrides: Record<string, unknown>
config.fromMapping(settings)
config.fromMapping(overrides)
config.fromFile('config.json', { load: JSON.parse })

// @ts-expect-error: a built-in key has a type
config.DEBUG = 'yes'
// @ts-expect-error: so has an added one, in loaders too
config.update({ RETRY_COUNT: 'three' })
// @ts-expect-error: keys are in upper case
config.secretKey = 'a'
// @ts-expect-error: an undeclared key is unknown
export const database: string = config.OTHER
