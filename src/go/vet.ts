import { resolve } from 'node:path';
import { runProcess } from '../system/process.ts';
import type { Environment, Runtime } from '../system/runtime.ts';

export interface Diagnostic {
  /** Absolute. */
  file: string;
  line: number;
  column: number;
  message: string;
  /** The package does not compile, so vet's own checks did not run on it. */
  fatal: boolean;
}

export interface Vetting {
  diagnostics: Diagnostic[];
  /** Why some package was not vetted, when the code is not to blame. */
  obstacle: string | undefined;
}

const DEADLINE_MS = 600_000;
const UNAVAILABLE =
  /module lookup disabled|GOPROXY|dial tcp|proxyconnect|could not import|requires go|cannot find module/;

export function parseVetOutput(stderr: string, folder: string): Vetting {
  const vetting: Vetting = { diagnostics: [], obstacle: undefined };
  for (const said of stderr.split(/\r?\n/)) {
    if (/^(?:$|#|\s|go: downloading)/.test(said)) continue;
    const position = /\.go:(\d+)(?::(\d+))?: /.exec(said);
    if (!position || UNAVAILABLE.test(said)) {
      vetting.obstacle ??= said;
      continue;
    }
    const prefix = /^vet(?:\.exe)?: /.exec(said)?.[0] ?? '';
    vetting.diagnostics.push({
      file: resolve(folder, said.slice(prefix.length, position.index + '.go'.length)),
      line: Number(position[1]),
      column: Number(position[2] ?? 1),
      message: said.slice(position.index + position[0].length).replace(/; to add[^;]*:$/, ''),
      fatal: prefix !== '',
    });
  }
  return vetting;
}

/** Vets `packages`, which are folders below the top of the module at `folder`. */
export async function runVet(
  runtime: Runtime,
  go: string,
  folder: string,
  packages: string[],
  env: Environment,
): Promise<Vetting> {
  // With -trimpath, which GOFLAGS may ask for, the cache would replay findings under another folder's name.
  const args = ['vet', '-trimpath=false', ...packages.map((name) => `./${name}`)];
  // A go.mod could otherwise make go download and run another toolchain.
  const options = { cwd: folder, env: { ...env, PWD: folder, GOTOOLCHAIN: 'local' }, timeoutMs: DEADLINE_MS };
  const { status, stderr } = await runProcess(runtime, go, args, options);
  if (status === 0) return { diagnostics: [], obstacle: undefined };
  const vetting = parseVetOutput(stderr, folder);
  if (vetting.diagnostics.length === 0) vetting.obstacle ??= `it exited ${status}`;
  return vetting;
}
