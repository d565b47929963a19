import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { isValidHost } from '../http/host.js'
import { hasDotSegment } from '../http/url-encoding.js'
import { checkOptionNames, wholeNumber } from './options.js'
import { wrap } from './wrap.js'

/** For each `X-Forwarded-*` header, how many proxies in front of the app write it. 0 ignores the header. */
export interface ProxyFixOptions {
  /** The client's address: 1 by default. */
  xFor?: number
  /** The scheme: 1 by default. */
  xProto?: number
  /** The host: 0 by default. */
  xHost?: number
  /** The port: 0 by default. */
  xPort?: number
  /** The path at which the app is mounted: 0 by default. */
  xPrefix?: number
}

const PORT = /:\d*$/

/** Takes the client's address and the public URL from the headers of trusted proxies. Invalid values are ignored. */
export function proxyFix(application: Application, options: ProxyFixOptions = {}): WsgiApp {
  checkOptionNames('proxyFix', options, ['xFor', 'xProto', 'xHost', 'xPort', 'xPrefix'])
  const xFor = wholeNumber('xFor', options.xFor ?? 1)
  const xProto = wholeNumber('xProto', options.xProto ?? 1)
  const xHost = wholeNumber('xHost', options.xHost ?? 0)
  const xPort = wholeNumber('xPort', options.xPort ?? 0)
  const xPrefix = wholeNumber('xPrefix', options.xPrefix ?? 0)

  const fix = (environ: Environ): Environ => {
    const { headers, remoteAddr, scheme, host, scriptName } = environ
    const named = readHost(trusted(headers['x-forwarded-host'], xHost)) ?? host
    const port = trusted(headers['x-forwarded-port'], xPort)
    const publicHost = isPort(port) ? `${named.replace(PORT, '')}:${Number(port)}` : named
    return {
      ...environ,
      remoteAddr: readAddress(trusted(headers['x-forwarded-for'], xFor)) ?? remoteAddr,
      scheme: readScheme(trusted(headers['x-forwarded-proto'], xProto)) ?? scheme,
      host: publicHost,
      scriptName: readPrefix(trusted(headers['x-forwarded-prefix'], xPrefix)) ?? scriptName,
      headers: publicHost === host ? headers : { ...headers, host: publicHost },
      proxyFixOriginal: environ.proxyFixOriginal ?? { remoteAddr, scheme, host, scriptName },
    }
  }
  return wrap(application, (app) => (environ, startResponse) => app(fix(environ), startResponse), fix)
}

/** What the outermost trusted proxy wrote. Quotes mean nothing here, or a client could swallow that value in one. */
function trusted(header: string | undefined, proxies: number): string {
  if (header === undefined || proxies === 0) return ''
  return header.split(',').at(-proxies)?.trim() ?? ''
}

/** Some proxies add the client's port, and some write a name such as `unknown`. */
function readAddress(value: string): string | undefined {
  const withPort = /^\[([^\]]+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(value)
  const address = withPort?.[1] ?? withPort?.[2] ?? value
  return /^[\w.:%-]{1,255}$/.test(address) ? address : undefined
}

function readScheme(value: string): string | undefined {
  if (/^(?:https|wss)$/i.test(value)) return 'https'
  return /^(?:http|ws)$/i.test(value) ? 'http' : undefined
}

function readHost(value: string): string | undefined {
  return isValidHost(value) && URL.canParse(`http://${value}`) ? value : undefined
}

function isPort(value: string): boolean {
  return /^\d{1,5}$/.test(value) && Number(value) >= 1 && Number(value) <= 65_535
}

/** A prefix starts URLs, so nothing in it may name another host or end the path. */
function readPrefix(value: string): string | undefined {
  if (!value.startsWith('/') || /\/\/|[\\?#]|[^\x20-\x7e\x80-\xff]/.test(value) || hasDotSegment(value)) {
    return undefined
  }
  // A header holds one character for each byte.
  return value
    .replace(/\/$/, '')
    .replace(
      /[^\w.~!$&'()*+:;=@/%-]|%(?![\da-f]{2})/gi,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
    )
}
