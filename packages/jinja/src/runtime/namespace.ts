import { putProperty } from './dicts.js'
import { fail, kindOf } from './values.js'

/** What `namespace()` makes: the one kind of object whose attributes `set` may assign. */
export class Namespace {}

/** Jinja's `{% set target.name = value %}`. */
export function setAttribute(target: unknown, name: string, value: unknown): void {
  if (!(target instanceof Namespace))
    fail(`Only a namespace() can be given attributes, not ${kindOf(target)}`)
  putProperty(target, name, value)
}
