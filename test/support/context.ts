import { join } from 'node:path';
import { GCR, ROOT } from './world.ts';

/** What a workflow is given, for tests that call one in this process. `steps` collects the trace. */
export function contextIn(folder, overrides = {}) {
  const steps: string[] = [];
  return {
    ...{ cwd: folder.path, env: folder.world.env, home: folder.world.home, platform: process.platform },
    ...{ signal: new AbortController().signal, dryRun: false, verbosity: 0, assumeDefaults: false },
    self: { node: process.execPath, script: GCR },
    dialog: { hasTerminal: false },
    assetDir: join(ROOT, 'dist'),
    steps,
    trace: (step) => steps.push(step),
    ...overrides,
  };
}
