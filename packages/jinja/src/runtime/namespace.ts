import { type Dict, fail, kindOf } from './values.js'

/** What `namespace()` makes: the one kind of object whose attributes `set` may assign. */
export class Namespace {}

/** Jinja's `{% set target.name = value %}`. */
export function setAttribute(target: unknown, name: string, value: unknown): void {
  if (!(target instanceof Namespace))
    fail(`Only a namespace() can be given attributes, not ${kindOf(target)}`)
  putProperty(target, name, value)
}

/** Sets an own property, even one named `__proto__`. */
export function putProperty(target: object, name: string, value: unknown): void {
  if (Object.hasOwn(target, name)) (target as Dict)[name] = value
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true })
}
