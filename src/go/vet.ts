import { resolve } from 'node:path';
import type { GoCommand, GoPlace } from './command.ts';

export interface Diagnostic {
  /** Absolute. */
  file: string;
  line: number;
  column: number;
  message: string;
  /** The package does not compile, so vet's own checks did not run on it. */
  fatal: boolean;
  /** Staticcheck's name for the check. */
  code?: string;
}

export interface Vetting {
  diagnostics: Diagnostic[];
  /** Why some package was not vetted, when the code is not to blame. */
  obstacle: string | undefined;
}

const UNAVAILABLE =
  /module lookup disabled|GOPROXY|dial tcp|proxyconnect|could not import|requires go >=|cannot find module/;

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

export async function runVet(go: GoCommand, place: GoPlace, patterns: string[]): Promise<Vetting> {
  const { status, stderr } = await go.run(['vet', ...patterns], place);
  if (status === 0) return { diagnostics: [], obstacle: undefined };
  const vetting = parseVetOutput(stderr, place.folder);
  if (vetting.diagnostics.length === 0) vetting.obstacle ??= `it exited ${status}`;
  return vetting;
}
