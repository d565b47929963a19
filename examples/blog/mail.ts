import { randomUUID } from 'node:crypto'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Ampoule, currentApp } from 'ampoule'
import { createTransport } from 'nodemailer'

declare module 'ampoule' {
  interface ConfigValues {
    /** The mail server, such as `smtps://name:password@mail.example.org`. */
    MAIL_URL?: string
    MAIL_FROM?: string
  }
}

interface Mail {
  to: string
  subject: string
  text: string
}

/** Stops an app that would send real mail with no sender, or with links to any host that a client names. */
export function checkMailConfig({ config }: Ampoule): void {
  if (config.MAIL_URL && !(config.MAIL_FROM && config.TRUSTED_HOSTS?.length)) {
    throw new Error('With MAIL_URL, also set MAIL_FROM, and TRUSTED_HOSTS for the links in the mail.')
  }
}

/** Sends `mail` without waiting for the server, and logs a failure. With no `MAIL_URL`, it goes to `instance/mail/`. */
export function sendMail(mail: Mail): void {
  const { config, logger, instancePath } = currentApp
  if (config.MAIL_URL) {
    createTransport(config.MAIL_URL)
      .sendMail({ ...mail, from: config.MAIL_FROM })
      .catch((err: unknown) => logger.error({ err, to: mail.to }, 'A mail could not be sent'))
    return
  }
  const folder = join(instancePath, 'mail')
  const file = join(folder, `${Date.now()}-${randomUUID()}.txt`)
  mkdirSync(folder, { recursive: true })
  writeFileSync(file, `To: ${mail.to}\nSubject: ${mail.subject}\n\n${mail.text}\n`, { mode: 0o600 })
  logger.info({ file }, 'MAIL_URL is not set, so a mail was written to a file')
}
