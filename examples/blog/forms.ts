// The site's forms. Each message is a function, so that it is translated into the language of the request.
import { makeResponse, type Response, renderTemplate } from 'ampoule'
import type { Form } from 'ampoule/forms'
import { _ } from 'ampoule/i18n'
import { z } from 'zod'
import { imageExtension } from './images.js'

const username = z
  .string({ error: () => _('A username is 1 to 30 of a-z, 0-9, - and _.') })
  .trim()
  .regex(/^[\w-]{1,30}$/)
const newPassword = z.string({ error: () => _('A password needs at least 8 characters.') }).min(8)
const password = z.string({ error: () => _('Enter your password.') }).min(1)
const email = z.email({ error: () => _('Enter an email address, such as ada@example.org.') }).max(254)

// SQLite would cut the text at a NUL.
const withoutNul = z.refine<string>((text) => !text.includes('\0'), {
  error: () => _('A post must not have NUL characters.'),
})

export const RegisterForm = z.object({ username, password: newPassword, email: email.optional() })
export const LoginForm = z.object({
  username: z.string().trim().default(''),
  password,
  remember: z.boolean(),
})
export const AccountForm = z.object({ email: email.optional(), password })
export const ForgotForm = z.object({ email })
export const ResetForm = z.object({ password: newPassword })

export const PostForm = z.object({
  title: z
    .string({ error: () => _('A post needs a title, of up to 120 characters.') })
    .trim()
    .min(1)
    .max(120)
    .check(withoutNul),
  body: z.string().trim().check(withoutNul).default(''),
  image: z
    .file({ error: () => _('The image must be a PNG, JPEG, GIF or WebP file.') })
    .refine(imageExtension, { error: () => _('The image must be a PNG, JPEG, GIF or WebP file.') })
    .optional(),
  removeImage: z.boolean(),
})

/** The page of a form that is new, or that was refused and then has the status 400. */
export function showForm(template: string, form: Form, context: object = {}): Response {
  return makeResponse(renderTemplate(template, { form, ...context }), form.submitted ? 400 : 200)
}
