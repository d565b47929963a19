import { type AnyBlueprint, Blueprint, eventStream } from 'ampoule'
import { NewTask } from './schemas.js'
import { DuplicateTask, type TaskStore } from './store.js'

/** The routes that report changes as they happen. */
export function liveRoutes(store: TaskStore): AnyBlueprint {
  const live = new Blueprint('live', { urlPrefix: '/live' })

  live.get(
    '/events',
    {
      summary: 'Follow changes',
      description: 'The events are `created`, `updated` and `deleted`, each with the task as its data.',
      responses: { 200: { mimetype: 'text/event-stream' } },
    },
    () =>
      eventStream(async function* (signal) {
        for await (const { type, task } of store.watch(signal)) yield { event: type, data: task }
      }),
  )

  // Sends each change as JSON, and takes each message as the title of a new task.
  live.websocket('/socket', { maxMessageLength: 1024 }, async (socket, _params, request) => {
    const refuse = (message: string): Promise<void> =>
      socket.send(JSON.stringify({ type: 'refused', message }))
    socket.on('message', async (title) => {
      const { data } = NewTask.safeParse({ title })
      if (!data) return refuse('A title is text of 1 to 200 characters.')
      try {
        store.create(data)
      } catch (error) {
        if (!(error instanceof DuplicateTask)) throw error
        await refuse(error.message)
      }
    })
    for await (const change of store.watch(request.signal)) await socket.send(JSON.stringify(change))
  })

  return live
}
