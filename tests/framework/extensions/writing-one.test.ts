import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { importRecipe } from '../../support/recipes.js'

const { FeatureFlags } = await importRecipe('extensions.md', '## Writing one')

test("the manual's extension keeps each app's state apart", async () => {
  const flags = new FeatureFlags()
  const statuses = []
  for (const FEATURE_FLAGS of [['beta'], []]) {
    const { app } = createApp({ FEATURE_FLAGS })
    flags.initApp(app)
    app.get('/', { feature: 'beta' }, () => 'new')
    statuses.push((await app.testClient().get('/')).status)
  }
  expect(statuses).toEqual([200, 404])
})
