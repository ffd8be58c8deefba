import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { GcrError, interruption } from '../model/errors.ts';
import type { ProcessOptions } from './process.ts';
import type { Runtime } from './runtime.ts';

/** After this long without a question the program is let go, so that it holds no file open. */
const IDLE_MS = 200;

export interface Conversation {
  /** Writes one line for each question, and gives the answers in order. */
  ask(questions: string[]): Promise<Buffer[]>;
}

interface Waiting {
  resolve(answer: Buffer): void;
  reject(error: GcrError): void;
}

/**
 * Keeps a program running between questions. `lengthOf` tells from the start of the output how long its first answer
 * is, or gives undefined if it needs more. An idle program never keeps gcr from exiting.
 */
export function converse(
  runtime: Runtime,
  program: string,
  args: string[],
  { cwd, env }: Pick<ProcessOptions, 'cwd' | 'env'>,
  lengthOf: (start: Buffer) => number | undefined,
): Conversation {
  const waiting: Waiting[] = [];
  let current: ChildProcessWithoutNullStreams | undefined;
  let idleTimer: NodeJS.Timeout | undefined;

  function hold(child: ChildProcessWithoutNullStreams, busy: boolean): void {
    // Bun's pipes lack these methods.
    for (const handle of [child, child.stdin, child.stdout, child.stderr] as Partial<Pick<Socket, 'ref' | 'unref'>>[])
      handle[busy ? 'ref' : 'unref']?.();
    clearTimeout(idleTimer);
    if (busy) return;
    const letGo = (): void => {
      current = undefined;
      child.stdin.end();
    };
    idleTimer = setTimeout(letGo, IDLE_MS).unref();
  }

  function start(): ChildProcessWithoutNullStreams {
    const child = spawn(program, args, { cwd, env: { ...runtime.env, ...env } });
    let [chunks, size, needed, stderr] = [[] as Buffer[], 0, 1, ''];
    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size < needed) return;
      let output = Buffer.concat(chunks);
      for (;;) {
        needed = lengthOf(output) ?? output.length + 1;
        if (output.length < needed) break;
        waiting.shift()?.resolve(output.subarray(0, needed));
        output = output.subarray(needed);
      }
      [chunks, size] = [[output], output.length];
      if (waiting.length === 0) hold(child, false);
    });
    child.stderr.on('data', (text: Buffer) => {
      stderr += text;
    });
    child.stdin.on('error', () => {});
    const ended = (): void => {
      if (current !== child) return;
      current = undefined;
      clearTimeout(idleTimer);
      const failure = runtime.signal.aborted
        ? interruption()
        : new GcrError(`${program} ${args[0]} failed`, { why: stderr.trim() });
      for (const { reject } of waiting.splice(0)) reject(failure);
    };
    return child.on('error', ended).on('close', ended);
  }

  return {
    ask(questions) {
      if (runtime.signal.aborted) return Promise.reject(interruption());
      current ??= start();
      hold(current, true);
      current.stdin.write(`${questions.join('\n')}\n`);
      return Promise.all(
        questions.map(() => new Promise<Buffer>((resolve, reject) => waiting.push({ resolve, reject }))),
      );
    },
  };
}
