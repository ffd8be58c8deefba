import { GcrError } from '../model/errors.ts';
import { shellQuote } from '../model/words.ts';
import { type ProcessOptions, type ProcessResult, runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';

// Output is parsed, so it is untranslated; and a reader must not hold the index lock against the user's own git.
export const READING = { LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0', GIT_LITERAL_PATHSPECS: '1' };

/** Tells gcr's own hooks that their work is done. Others' hooks still run. */
export const HOOKS_DONE = { GCR_HOOKS_DONE: '1' };

const NOTHING: ProcessResult = { status: 0, stdout: Buffer.alloc(0), stderr: '' };

export function gitFailure(args: string[], { stderr, stdout }: Pick<ProcessResult, 'stderr' | 'stdout'>): GcrError {
  const lock = /'([^'\n]+\.lock)'/.exec(stderr)?.[1];
  if (lock) {
    return new GcrError('git found the repository locked', {
      why: 'Another git is running here, or one was killed and left its lock behind.',
      next: `If none is running, delete ${lock} and run the command again.`,
    });
  }
  const verb = args.find((arg, at) => !arg.startsWith('-') && args[at - 1] !== '-c');
  const said = (stderr || stdout.toString()).split('\n').filter((line) => line.trim() && !line.startsWith('hint:'));
  return new GcrError(`git ${verb} failed`, { why: said.join('\n') || undefined });
}

/** Two doors to git. Reads always run; writes are shown under -v, and only shown under -n. */
export class Git {
  constructor(
    readonly runtime: Runtime,
    readonly cwd: string = runtime.cwd,
  ) {}

  /** For gcr's own bookkeeping, which -n and -v need not show. */
  quietly(): Git {
    return new Git({ ...this.runtime, trace: () => {} }, this.cwd);
  }

  private run(args: string[], options: ProcessOptions): Promise<ProcessResult> {
    return runProcess(this.runtime, 'git', args, { cwd: this.cwd, ...options });
  }

  /** A read whose exit status is part of the answer. */
  tryRead(args: string[], options: ProcessOptions = {}): Promise<ProcessResult> {
    if (this.runtime.verbosity > 1) this.runtime.trace(['git', ...args].map(shellQuote).join(' '));
    return this.run(args, { ...options, env: { ...READING, ...options.env } });
  }

  async readBytes(args: string[], options?: ProcessOptions): Promise<Buffer> {
    const result = await this.tryRead(args, options);
    if (result.status !== 0) throw gitFailure(args, result);
    return result.stdout;
  }

  async read(args: string[], options?: ProcessOptions): Promise<string> {
    return (await this.readBytes(args, options)).toString();
  }

  /** A read of one line, such as a hash. */
  async line(args: string[], options?: ProcessOptions): Promise<string> {
    return (await this.read(args, options)).trimEnd();
  }

  /** A write whose failure the caller explains. */
  tryWrite(args: string[], options: ProcessOptions = {}): Promise<ProcessResult> {
    this.runtime.trace(['git', ...args].map(shellQuote).join(' '));
    return this.runtime.dryRun ? Promise.resolve(NOTHING) : this.run(args, options);
  }

  async write(args: string[], options?: ProcessOptions): Promise<void> {
    const result = await this.tryWrite(args, options);
    if (result.status !== 0) throw gitFailure(args, result);
  }
}
