import {
  BadSignature,
  Blueprint,
  currentApp,
  flash,
  generatePasswordHash,
  redirect,
  renderTemplate,
  urlFor,
} from 'ampoule'
import { readForm } from 'ampoule/forms'
import { _ } from 'ampoule/i18n'
import { ForgotForm, ResetForm, showForm } from './forms.js'
import { sendMail } from './mail.js'
import { findUser, listUsersByEmail, updatePassword } from './users.js'

const LINK_SECONDS = 60 * 60

const tokens = () => currentApp.signer<{ id: number; version: number }>('password-reset')

export const passwordReset = new Blueprint('reset', { urlPrefix: '/auth' })

passwordReset.route('/forgot', { methods: ['GET', 'POST'] }, async function forgot() {
  const form = await readForm(ForgotForm)
  if (!form.ok) return showForm('auth/forgot.html', form)

  for (const user of listUsersByEmail(form.data.email)) {
    const token = tokens().sign({ id: user.id, version: user.resetVersion })
    const link = urlFor('.choose', { token }, { external: true })
    sendMail({
      to: user.email as string,
      subject: _('Reset your password'),
      text: renderTemplate('mail/reset.txt', { user, link }),
    })
  }
  // The answer is the same for any address, so it doesn't tell who is registered.
  flash(_('If an account has that address, a link is on its way.'))
  return redirect(urlFor('auth.login'))
})

passwordReset.route('/reset/<token>', { methods: ['GET', 'POST'] }, async function choose({ token }) {
  const { id, version } = tokens().verify(token, { maxAge: LINK_SECONDS })
  const user = findUser(id)
  if (user?.resetVersion !== version) return refuseLink()

  const form = await readForm(ResetForm)
  if (!form.ok) return showForm('auth/reset.html', form, { user })
  if (!updatePassword(user, await generatePasswordHash(form.data.password))) return refuseLink()
  flash(_('Your password is changed. Log in with the new one.'), 'success')
  return redirect(urlFor('auth.login'))
})

passwordReset.errorHandler(BadSignature, refuseLink)

function refuseLink() {
  flash(_('That link has expired or has been used. Ask for a new one.'), 'error')
  return redirect(urlFor('.forgot'))
}
