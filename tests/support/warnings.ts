import { vi } from 'vitest'

/** Runs `action`, and gives the process warnings that it emitted, without printing them. */
export async function warningsOf(action: () => unknown): Promise<string[]> {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  try {
    await action()
    return emit.mock.calls.map(([warning]) => String(warning))
  } finally {
    emit.mockRestore()
  }
}
