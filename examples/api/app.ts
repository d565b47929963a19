import { Ampoule, Conflict, NotFound, redirect, urlFor } from 'ampoule'
import { ProblemDetails } from 'ampoule/api-errors'
import { OpenApi } from 'ampoule/openapi'
import { liveRoutes } from './live.js'
import { requestId } from './request-id.js'
import { DuplicateTask, TaskStore, UnknownTask } from './store.js'
import { taskRoutes } from './tasks.js'

/** Makes the API. Each app has its own tasks. */
export function createApp(): Ampoule {
  const app = new Ampoule(import.meta.url, { staticFolder: null })
  app.config.MAX_CONTENT_LENGTH = 64 * 1024
  app.config.fromPrefixedEnv()

  const store = new TaskStore()
  app.registerBlueprint(taskRoutes(store).blueprint)
  app.registerBlueprint(liveRoutes(store))
  app.get('/', { hidden: true }, () => redirect(urlFor('openapi.docs')))

  // The store knows nothing of HTTP. Its errors get a status here, and then the format of every other error.
  app.errorHandler(UnknownTask, (error) => new NotFound(error.message))
  app.errorHandler(DuplicateTask, (error) => new Conflict(error.message))
  new ProblemDetails(app)

  new OpenApi(app, {
    title: 'Tasks API',
    version: '1.0.0',
    description: 'A shared to-do list. Errors are `application/problem+json`.',
  })
  app.wsgiApp = requestId(app.wsgiApp)
  return app
}
