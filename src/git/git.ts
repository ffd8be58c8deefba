import { GcrError } from '../model/errors.ts';
import { printableUrl } from '../model/remote-url.ts';
import { shellQuote } from '../model/words.ts';
import { type ProcessOptions, type ProcessResult, runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';
import type { SimpleGitRun } from './simple-git.ts';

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

export interface GitOptions extends ProcessOptions {
  /** Has simple-git carry the call. Of the other options, only `env` then counts. */
  simpleGit?: Omit<SimpleGitRun, 'env'>;
}

function commandLine(args: string[]): string {
  return ['git', ...args.map(printableUrl)].map(shellQuote).join(' ');
}

/** Every call to git. Reads always run; writes are shown under -v, and only shown under -n. */
export class Git {
  constructor(
    readonly runtime: Runtime,
    readonly cwd: string = runtime.cwd,
  ) {}

  /** For gcr's own bookkeeping, which -n and -v need not show. */
  quietly(): Git {
    return new Git({ ...this.runtime, trace: () => {} }, this.cwd);
  }

  /** A Git whose commands can be stopped early, as Ctrl-C would stop them. */
  stoppable(): { git: Git; stop(): void } {
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    if (this.runtime.signal.aborted) stop();
    this.runtime.signal.addEventListener('abort', stop, { signal: controller.signal });
    return { git: new Git({ ...this.runtime, signal: controller.signal }, this.cwd), stop };
  }

  private async run(args: string[], { simpleGit, ...options }: GitOptions): Promise<ProcessResult> {
    if (!simpleGit) return runProcess(this.runtime, 'git', args, { cwd: this.cwd, ...options });
    const { runSimpleGit } = await import('./simple-git.ts');
    return runSimpleGit(this.runtime, this.cwd, args, { ...simpleGit, env: options.env });
  }

  /** A read whose exit status is part of the answer. */
  tryRead(args: string[], options: GitOptions = {}): Promise<ProcessResult> {
    if (this.runtime.verbosity > 1) this.runtime.trace(commandLine(args));
    return this.run(args, { ...options, env: { ...READING, ...options.env } });
  }

  async readBytes(args: string[], options?: GitOptions): Promise<Buffer> {
    const result = await this.tryRead(args, options);
    if (result.status !== 0) throw gitFailure(args, result);
    return result.stdout;
  }

  async read(args: string[], options?: GitOptions): Promise<string> {
    return (await this.readBytes(args, options)).toString();
  }

  /** A read of one line, such as a hash. */
  async line(args: string[], options?: GitOptions): Promise<string> {
    return (await this.read(args, options)).trimEnd();
  }

  /** A write whose failure the caller explains. */
  tryWrite(args: string[], options: GitOptions = {}): Promise<ProcessResult> {
    this.runtime.trace(commandLine(args));
    return this.runtime.dryRun ? Promise.resolve(NOTHING) : this.run(args, options);
  }

  async write(args: string[], options?: GitOptions): Promise<void> {
    const result = await this.tryWrite(args, options);
    if (result.status !== 0) throw gitFailure(args, result);
  }
}
