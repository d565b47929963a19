import { DefaultReporter } from 'vitest/node'

/** How many lines of progress a whole run prints. */
const STEPS = 20

/** Vitest's usual report, with a few lines of progress in place of a line for each file that passes. */
export default class ProgressReporter extends DefaultReporter {
  #files = 0
  #filesDone = 0
  #testsDone = 0

  constructor() {
    super({ summary: false })
  }

  onTestRunStart(specifications) {
    this.#files = specifications.length
    super.onTestRunStart(specifications)
  }

  onTestModuleEnd(module) {
    if (module.state() === 'failed') super.onTestModuleEnd(module)
    this.#testsDone += [...module.children.allTests()].length
    const step = () => Math.floor((this.#filesDone * STEPS) / this.#files)
    const before = step()
    this.#filesDone++
    if (step() > before) this.log(` ${this.#filesDone} of ${this.#files} files, ${this.#testsDone} tests`)
  }

  /** Says once why tests were skipped, such as for a program that is missing. */
  onTestRunEnd(modules, ...rest) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')])
    for (const reason of new Set(skipped.map((test) => test.result().note))) {
      if (reason) this.log(` Skipped some tests: ${reason}`)
    }
    return super.onTestRunEnd(modules, ...rest)
  }
}
