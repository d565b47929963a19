/** The console's side in the browser. It is a string so that the compiler alone ships it. */
export const SCRIPT = `
const [panel, unlock, pin, session, output, code, notice] =
  ['console', 'unlock', 'pin', 'session', 'output', 'code', 'notice'].map((id) => document.getElementById(id))
// Not a cookie, which would be sent to the app, and to every other port of this host.
const STORED_PIN = 'ampoule-debugger-pin'
const entered = []
let recalled = 0

async function send(command, fields) {
  const url = new URL(location.href)
  url.search = '__debugger__=' + command
  const body = JSON.stringify({ id: panel.dataset.id, pin: pin.value, ...fields })
  notice.textContent = ''
  try {
    const response = await fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })
    const answer = await response.json()
    if (response.ok) return answer
    notice.textContent = answer.refusal
    if (response.status === 403 || response.status === 429) lock()
  } catch {
    notice.textContent = 'The server did not answer. Is it still running?'
  }
}

function lock() {
  sessionStorage.removeItem(STORED_PIN)
  pin.value = ''
  unlock.hidden = false
  session.hidden = true
}

async function open() {
  if (!(await send('unlock'))) return
  sessionStorage.setItem(STORED_PIN, pin.value)
  unlock.hidden = true
  session.hidden = false
  code.focus({ preventScroll: true })
}

function print(className, textContent) {
  return output.appendChild(Object.assign(document.createElement('pre'), { className, textContent }))
}

function edit(text) {
  code.value = text
  code.rows = text.split('\\n').length
}

async function run(text) {
  recalled = entered.push(text)
  edit('')
  print('entered', text)
  const result = print('pending', '…')
  const answer = await send('evaluate', { code: text })
  result.className = answer?.threw === false ? 'result' : 'thrown'
  result.textContent = answer?.output ?? 'No result.'
  output.scrollTop = output.scrollHeight
  code.scrollIntoView({ block: 'nearest' })
}

unlock.addEventListener('submit', (event) => {
  event.preventDefault()
  open()
})
code.addEventListener('input', () => edit(code.value))
code.addEventListener('keydown', (event) => {
  if (event.isComposing || event.shiftKey) return
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key]
  if (event.key === 'Enter') {
    event.preventDefault()
    if (code.value.trim()) run(code.value)
  } else if (step && (code.rows === 1 || code.value === entered[recalled])) {
    event.preventDefault()
    recalled = Math.max(0, Math.min(entered.length, recalled + step))
    edit(entered[recalled] ?? '')
  }
})

pin.value = sessionStorage.getItem(STORED_PIN) ?? ''
if (pin.value) open()
`
