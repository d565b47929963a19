import { abort, Blueprint, request, safeRedirect, urlFor } from 'ampoule'
import { I18n } from 'ampoule/i18n'

/** Each language's name for itself. */
const LANGUAGES = { en: 'English', de: 'Deutsch' }

// Without the cookie, the browser's Accept-Language decides. Every page reads the session, so it has `Vary: Cookie`.
export const i18n = new I18n({ selectLocale: ({ cookies }) => cookies.get('language') })

export const languages = new Blueprint('languages')

languages.appContextProcessor(() => ({ languages: LANGUAGES }))

languages.post('/language', async function choose() {
  const language = (await request.form()).require('language')
  if (!Object.hasOwn(LANGUAGES, language)) abort(400, 'The site is not written in that language.')
  const response = safeRedirect(request.referrer, urlFor('blog.index'))
  response.setCookie('language', language, { maxAge: 365 * 24 * 60 * 60, sameSite: 'Lax' })
  return response
})
