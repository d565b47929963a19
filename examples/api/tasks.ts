import { Blueprint, makeResponse, urlFor } from 'ampoule'
import { z } from 'zod'
import { NewTask, Task, TaskChanges, TaskFilter } from './schemas.js'
import type { TaskStore } from './store.js'

const NO_SUCH_TASK = 'There is no such task.'
const TITLE_TAKEN = 'Another task has that title.'

/** The routes that read and change tasks. The schemas check requests, type the views and fill the docs. */
export function taskRoutes(store: TaskStore) {
  const tasks = new Blueprint('tasks', { urlPrefix: '/tasks' })

  const listTasks = tasks.get(
    '',
    { summary: 'List tasks', schema: { query: TaskFilter, response: z.array(Task) } },
    (_params, request) => store.list(request.valid.query),
  )

  const addTask = tasks.post(
    '',
    {
      summary: 'Add a task',
      schema: { body: NewTask, response: Task },
      responses: { 201: 'Created', 409: TITLE_TAKEN },
    },
    (_params, request) => {
      const task = store.create(request.valid.body)
      return makeResponse(task, 201, { Location: urlFor(showTask, { id: task.id }) })
    },
  )

  const showTask = tasks.get(
    '/<int:id>',
    { summary: 'Show a task', schema: { response: Task }, responses: { 404: NO_SUCH_TASK } },
    ({ id }) => store.get(id),
  )

  const changeTask = tasks.patch(
    '/<int:id>',
    {
      summary: 'Change a task',
      schema: { body: TaskChanges, response: Task },
      responses: { 404: NO_SUCH_TASK, 409: TITLE_TAKEN },
    },
    ({ id }, request) => store.update(id, request.valid.body),
  )

  const deleteTask = tasks.delete(
    '/<int:id>',
    { summary: 'Delete a task', responses: { 204: 'It is gone.', 404: NO_SUCH_TASK } },
    ({ id }) => {
      store.delete(id)
      return makeResponse('', 204)
    },
  )

  return { blueprint: tasks, routes: [listTasks, addTask, showTask, changeTask, deleteTask] }
}

/** What a front end gives to `createClient`. */
export type TaskRoutes = ReturnType<typeof taskRoutes>['routes']
