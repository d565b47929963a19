import { type AnyBlueprint, Blueprint, makeResponse, urlFor } from 'ampoule'
import { z } from 'zod'
import { NewTask, Task, TaskChanges, TaskFilter } from './schemas.js'
import type { TaskStore } from './store.js'

const NO_SUCH_TASK = 'There is no such task.'
const TITLE_TAKEN = 'Another task has that title.'

/** The routes that read and change tasks. The schemas check requests, type the views and fill the docs. */
export function taskRoutes(store: TaskStore): AnyBlueprint {
  const tasks = new Blueprint('tasks', { urlPrefix: '/tasks' })

  tasks.get(
    '',
    { summary: 'List tasks', schema: { query: TaskFilter }, responses: { 200: z.array(Task) } },
    (_params, request) => store.list(request.valid.query),
  )

  tasks.post(
    '',
    { summary: 'Add a task', schema: { body: NewTask }, responses: { 201: Task, 409: TITLE_TAKEN } },
    (_params, request) => {
      const task = store.create(request.valid.body)
      return makeResponse(task, 201, { Location: urlFor(showTask, { id: task.id }) })
    },
  )

  const showTask = tasks.get(
    '/<int:id>',
    { summary: 'Show a task', responses: { 200: Task, 404: NO_SUCH_TASK } },
    ({ id }) => store.get(id),
  )

  tasks.patch(
    '/<int:id>',
    {
      summary: 'Change a task',
      schema: { body: TaskChanges },
      responses: { 200: Task, 404: NO_SUCH_TASK, 409: TITLE_TAKEN },
    },
    ({ id }, request) => store.update(id, request.valid.body),
  )

  tasks.delete(
    '/<int:id>',
    { summary: 'Delete a task', responses: { 204: 'It is gone.', 404: NO_SUCH_TASK } },
    ({ id }) => {
      store.delete(id)
      return makeResponse('', 204)
    },
  )

  return tasks
}
