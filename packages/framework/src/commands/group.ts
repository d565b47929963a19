import type { Command } from 'commander'
import { loadCommander } from '../libraries.js'

export type { Command }

/** What mounting commands needs to know of a blueprint's registration. */
interface Registration {
  readonly app: { readonly cli: Command }
  readonly blueprint: { readonly name: string; readonly options: GroupOption }
  readonly options: GroupOption
  readonly name: string
}

interface GroupOption {
  readonly cliGroup?: string | null | undefined
}

/** An empty group of commands. */
export function createGroup(name?: string): Command {
  return new (loadCommander().Command)(name)
}

/** Gives the app a blueprint's commands: under its name, under its `cliGroup`, or if that is `null` directly. */
export function mountCommands(group: Command, { app, blueprint, options, name }: Registration): void {
  if (group.commands.length === 0) return
  const chosen = options.cliGroup === undefined ? blueprint.options.cliGroup : options.cliGroup
  if (chosen === null) {
    for (const command of group.commands) addOnce(app.cli, command)
    return
  }
  const groupName = chosen ?? name
  if (group.name() === '') group.name(groupName)
  if (group.description() === '') group.description(`Commands of the ${blueprint.name} blueprint.`)
  addOnce(app.cli, group.name() === groupName ? group : renamed(group, groupName))
}

function addOnce(parent: Command, command: Command): void {
  if (!parent.commands.includes(command)) parent.addCommand(command)
}

/** A command has one name, and a blueprint may be registered under several. */
function renamed(group: Command, name: string): Command {
  const copy = createGroup(name).description(group.description())
  for (const option of group.options) copy.addOption(option)
  for (const command of group.commands) copy.addCommand(command)
  return copy
}
