import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { type ProcessResult, runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';
import { withScratchFolder } from '../system/scratch.ts';

/** Names for one run; Windows allows a command line 32,767 characters. */
const NAMES_PER_RUN = 2000;
const DEADLINE_MS = 60_000;

export interface SyntaxFault {
  line: number;
  column: number;
  message: string;
}

export type Formatting =
  { state: 'clean' } | { state: 'differs'; formatted: Buffer } | { state: 'broken'; fault: SyntaxFault };

/** The first fault of each file. A //line directive can make gofmt give any name. */
export function parseFaults(stderr: string): Map<string, SyntaxFault> {
  const faults = new Map<string, SyntaxFault>();
  for (const said of stderr.split('\n')) {
    const position = /:(\d{1,10})(?::(\d{1,10}))?: /.exec(said);
    if (!position) continue;
    const name = said.slice(0, position.index);
    const message = said.slice(position.index + position[0].length).trim();
    if (!faults.has(name)) faults.set(name, { line: Number(position[1]), column: Number(position[2] ?? 1), message });
  }
  return faults;
}

export class Gofmt {
  constructor(
    private readonly runtime: Runtime,
    private readonly program: string,
  ) {}

  private run(args: string[], cwd: string): Promise<ProcessResult> {
    // Collecting garbage less often saves gofmt a fifth of its time.
    return runProcess(this.runtime, this.program, args, { cwd, env: { GOGC: '300' }, timeoutMs: DEADLINE_MS });
  }

  private async formatCopies(folder: string, names: string[]): Promise<Formatting[]> {
    const { status, stdout, stderr } = await this.run(['-l', '-w', ...names], folder);
    const rewritten = new Set(stdout.toString().split(/\r?\n/));
    const faults = parseFaults(stderr);
    if (status !== 0 && faults.size === 0) {
      throw new GcrError(`${this.program} failed`, { why: stderr.slice(0, 500).trim() || `It exited ${status}.` });
    }
    // A file that renames its own positions is asked about alone.
    const renames = (name: string): boolean => /(?:^\/\/|\/\*)line /m.test(readFileSync(join(folder, name), 'latin1'));
    const results: Formatting[] = [];
    for (const name of names) {
      const fault = names.length === 1 ? [...faults.values()][0] : faults.get(name);
      if (rewritten.has(name)) results.push({ state: 'differs', formatted: readFileSync(join(folder, name)) });
      else if (faults.size > 0 && names.length > 1 && renames(name))
        results.push(...(await this.formatCopies(folder, [name])));
      else results.push(fault ? { state: 'broken', fault } : { state: 'clean' });
    }
    return results;
  }

  /** Standard input needs no temporary files, but lets a fragment pass for a file, so a package clause is required. */
  private async isClean(source: string | Uint8Array): Promise<boolean> {
    const start = Buffer.from(source).toString('latin1', 0, 4000);
    if (!start.replace(/^(?:\/\/.*\n|\n)*/, '').startsWith('package ')) return false;
    const { status, stdout } = await runProcess(this.runtime, this.program, ['-l'], {
      input: source,
      timeoutMs: DEADLINE_MS,
    });
    return status === 0 && stdout.length === 0;
  }

  /** What gofmt makes of each source, normally from one process. */
  async format(sources: (string | Uint8Array)[]): Promise<Formatting[]> {
    const [only] = sources;
    if (only === undefined) return [];
    if (sources.length === 1 && (await this.isClean(only))) return [{ state: 'clean' }];
    return withScratchFolder(async (folder) => {
      const names = sources.map((source, at) => {
        writeFileSync(join(folder, `_${at}.go`), source);
        return `_${at}.go`;
      });
      const results: Formatting[] = [];
      for (let at = 0; at < names.length; at += NAMES_PER_RUN) {
        results.push(...(await this.formatCopies(folder, names.slice(at, at + NAMES_PER_RUN))));
      }
      return results;
    });
  }
}
