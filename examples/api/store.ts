import { EventEmitter, on } from 'node:events'
import type { NewTask, Task, TaskChanges, TaskFilter } from './schemas.js'

export class UnknownTask extends Error {}
export class DuplicateTask extends Error {}

/** What happened to a task. */
export interface Change {
  type: 'created' | 'updated' | 'deleted'
  task: Task
}

/** Keeps tasks in memory, and tells watchers of each change. */
export class TaskStore {
  readonly #tasks = new Map<number, Task>()
  readonly #events = new EventEmitter().setMaxListeners(0)
  #lastId = 0

  list({ tag, done, limit }: TaskFilter): Task[] {
    return [...this.#tasks.values()]
      .filter(
        (task) => (done === undefined || task.done === done) && tag.every((name) => task.tags.includes(name)),
      )
      .slice(0, limit)
  }

  get(id: number): Task {
    const task = this.#tasks.get(id)
    if (!task) throw new UnknownTask(`There is no task ${id}.`)
    return task
  }

  create(fields: NewTask): Task {
    return this.#save('created', { id: ++this.#lastId, ...fields, done: false })
  }

  update(id: number, changes: TaskChanges): Task {
    return this.#save('updated', { ...this.get(id), ...changes })
  }

  delete(id: number): void {
    const task = this.get(id)
    this.#tasks.delete(id)
    this.#events.emit('change', { type: 'deleted', task })
  }

  /** Each change from now on, until `signal` aborts. */
  async *watch(signal: AbortSignal): AsyncGenerator<Change> {
    for await (const [change] of on(this.#events, 'change', { signal })) yield change
  }

  #save(type: Change['type'], task: Task): Task {
    if ([...this.#tasks.values()].some(({ id, title }) => title === task.title && id !== task.id)) {
      throw new DuplicateTask(`There is a task "${task.title}" already.`)
    }
    this.#tasks.set(task.id, task)
    this.#events.emit('change', { type, task })
    return task
  }
}
