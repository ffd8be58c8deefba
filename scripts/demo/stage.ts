// What the audience sees: narration, and commands with their own output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import colors from 'picocolors';
import { type Folder, GCR } from '../../test/support/world.ts';

const WIDTH = 79;
const READING_PAUSE_MS = 1200;

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function fold(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

export class Stage {
  private scenes = 0;

  constructor(readonly signal: AbortSignal) {}

  async scene(title: string) {
    await sleep(process.stdout.isTTY ? READING_PAUSE_MS : 0, undefined, { signal: this.signal });
    console.log(`\n${colors.bold(`== ${++this.scenes}. ${title} `.padEnd(WIDTH, '='))}`);
  }

  /** Narration is marked as a shell comment, to tell it from what gcr prints. */
  say(text: string) {
    const lines = fold(text, WIDTH - 2).map((line) => colors.cyan(`# ${line}`));
    console.log(`\n${lines.join('\n')}`);
  }

  /** Shows a command and runs it. It writes straight to our terminal, but has no input, so it asks nothing. */
  async gcr(repo: Folder, args: string[], expectedStatus = 0) {
    this.signal.throwIfAborted();
    console.log(`\n${colors.bold(`$ gcr ${args.map(shellWord).join(' ')}`)}`);
    const { TERM, NO_COLOR } = process.env;
    const env = { ...repo.world.env, TERM, NO_COLOR };
    const child = spawn(process.execPath, [GCR, ...args], { cwd: repo.path, env, stdio: ['ignore', 1, 2] });
    const interrupt = () => child.kill();
    this.signal.addEventListener('abort', interrupt);
    const [status, signal] = await once(child, 'exit');
    this.signal.removeEventListener('abort', interrupt);
    this.signal.throwIfAborted();
    if (status !== expectedStatus) {
      throw new Error(`'gcr ${args[0]}' ended with ${status ?? signal}, not with ${expectedStatus}`);
    }
  }
}
