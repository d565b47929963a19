// What Ampoule does to sessions that Flask has written. record.py runs this file to show the results to Flask.
import { Ampoule, flash, Markup, session } from 'ampoule'
import { FlaskCookieSessionInterface } from 'ampoule/flask-cookie'

/** For each edit: the recorded session that it starts from, and the change. */
export const EDITS = {
  'another key is set': ['everything', () => session.set('visits', 1)],
  'every value is read and set again': ['everything', () => session.update(copyOf(session))],
  'values are changed in place': [
    'cart',
    () => {
      const cart = session.get('cart')
      cart.shift()
      cart[0].count += 1
      cart.push({ count: 1, price: 2.5 })
      session.get('ids').reverse()
      session.get('point')[0] = 7
      session.set('prefs', { ...session.get('prefs'), theme: 'dark' })
    },
  ],
  'a message is flashed': ['flashes', () => flash(new Markup('<i>two</i>'), 'info')],
  'permanence ends': ['small', () => Object.assign(session, { permanent: false })],
  'a new session is small': [undefined, () => session.set('user', 'Zoë')],
  'a new session has every kind of value': [
    undefined,
    () => {
      session.permanent = true
      session.update({
        numbers: [1, 1.5, -0, 1e21, 2n ** 70n, Number.NaN, Number.NEGATIVE_INFINITY],
        bytes: Buffer.from([0, 255]),
        when: new Date('2024-05-01T12:00:00.640Z'),
        html: new Markup('<b>'),
        fakes: [{ ' m': '<script>' }, { ' od': [] }, { ' t': [], a: 1 }],
        gaps: { kept: [undefined], left: undefined },
      })
    },
  ],
}

/** Copies of the session's plain data, so that no object keeps its identity. */
function copyOf(data) {
  return [...data].map(([key, value]) => [key, value instanceof Markup ? value : structuredClone(value)])
}

/** The cookie that an app sends after `change`, to a client that came with `cookie`. */
export async function cookieAfter(secretKey, cookie, change) {
  const app = new Ampoule(import.meta.url)
  app.config.update({ SECRET_KEY: secretKey, TESTING: true })
  app.sessionInterface = new FlaskCookieSessionInterface()
  app.get('/', () => {
    change()
    return ''
  })
  const client = app.testClient()
  if (cookie) client.setCookie('session', cookie)
  await client.get('/')
  return client.getCookie('session').value
}
