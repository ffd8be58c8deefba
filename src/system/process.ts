import { spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { errorCode, GcrError, interruption } from '../model/errors.ts';
import type { Environment, Runtime } from './runtime.ts';

export interface ProcessOptions {
  cwd?: string;
  /** Added to the user's environment; undefined removes a variable. */
  env?: Environment;
  /** A stream lets the caller write more later. */
  input?: string | Uint8Array | Readable;
  /** Hands over the terminal; nothing is captured. */
  terminal?: boolean;
  /** Cuts the child off from the terminal, so that it cannot ask for a password. */
  unattended?: boolean;
  timeoutMs?: number;
  onStderr?: (text: string) => void;
}

export interface ProcessResult {
  status: number;
  stdout: Buffer;
  stderr: string;
}

export class MissingProgram extends GcrError {
  constructor(readonly program: string) {
    super(`${program} was not found`, { next: `Install ${program} and put it on your PATH.` });
  }
}

export class ProcessTimeout extends GcrError {}

function feed(stdin: Writable | undefined, input: ProcessOptions['input']): void {
  if (stdin && typeof input === 'object' && 'pipe' in input) input.pipe(stdin);
  else stdin?.end(input);
}

/** Runs a program, never through a shell. A non-zero status is a result; Ctrl-C and a time-out are errors. */
export function runProcess(
  runtime: Runtime,
  program: string,
  args: string[],
  options: ProcessOptions = {},
): Promise<ProcessResult> {
  const { signal } = runtime;
  if (signal.aborted) return Promise.reject(interruption());
  return new Promise((resolve, reject) => {
    const ownGroup = options.unattended === true && runtime.platform !== 'win32';
    const child = spawn(program, args, {
      cwd: options.cwd ?? runtime.cwd,
      env: { ...runtime.env, ...options.env },
      stdio: options.terminal ? 'inherit' : [options.input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
      detached: ownGroup,
    });
    const stdout: Buffer[] = [];
    let stderr = '';
    let stopped: GcrError | undefined;

    const stop = (reason: GcrError): void => {
      stopped ??= reason;
      child.kill();
      // Grandchildren such as ssh hold the pipes open after the child has gone.
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    // A program that has the terminal gets Ctrl-C itself.
    const onAbort = (): void => (options.terminal ? undefined : stop(interruption()));
    const { timeoutMs } = options;
    const timer =
      timeoutMs === undefined
        ? undefined
        : setTimeout(() => stop(new ProcessTimeout(`${program} gave no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    const release = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
    };
    signal.addEventListener('abort', onAbort);

    child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      stderr += text;
      options.onStderr?.(text);
    });
    // A child may exit without reading its input; its status tells the story.
    feed(
      child.stdin?.on('error', () => {}),
      options.input,
    );
    child.on('error', (error) => {
      release();
      const missing = errorCode(error) === 'ENOENT';
      reject(missing ? new MissingProgram(program) : new GcrError(`cannot run ${program}`, { why: error.message }));
    });
    child.on('close', (status, killedBy) => {
      release();
      if (stopped) reject(stopped);
      else if (killedBy === 'SIGINT' || (signal.aborted && status !== 0)) reject(interruption());
      else resolve({ status: status ?? 128, stdout: Buffer.concat(stdout), stderr });
    });
  });
}
