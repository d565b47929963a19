import { z } from 'zod'

const fields = {
  title: z.string().trim().min(1).max(200).describe('No two tasks have the same title.'),
  tags: z.array(z.string().min(1).max(30)).max(10),
  done: z.boolean(),
}

export const Task = z.object({ id: z.int(), ...fields }).meta({ id: 'Task' })
export type Task = z.output<typeof Task>

export const NewTask = z
  .object({ title: fields.title, tags: fields.tags.default([]) })
  .meta({ id: 'NewTask' })
export type NewTask = z.output<typeof NewTask>

export const TaskChanges = z.strictObject(fields).partial().meta({ id: 'TaskChanges' })
export type TaskChanges = z.output<typeof TaskChanges>

// A query holds only text, so its numbers and booleans are converted.
export const TaskFilter = z.object({
  tag: z.array(z.string()).default([]).describe('Only tasks with all of these tags. It may be repeated.'),
  done: z.stringbool().optional().describe('`true` or `false`.'),
  limit: z.coerce.number().int().min(1).max(100).default(20),
})
export type TaskFilter = z.output<typeof TaskFilter>
