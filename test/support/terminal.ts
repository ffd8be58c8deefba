// Runs gcr on a terminal, and types at its questions.
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { spawnOnTerminal } from './pty.ts';
import { GCR } from './world.ts';

export { hasTerminal } from './pty.ts';

export const KEY = { enter: '\r', down: '\x1b[B', interrupt: '\x03' };

/** Runs gcr, and for each [text, keys] waits for the text and then types the keys, or what they return. */
export function onTerminal(folder, args, ...steps) {
  const child = spawnOnTerminal(folder, [process.execPath, GCR, ...args]);
  onTestFinished(() => void child.kill());
  let [raw, screen, trouble, read] = ['', '', '', 0];
  child.stdin.on('error', () => {});
  child.stderr.on('data', (text) => (trouble += text));
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
    screen = stripVTControlCharacters(raw).replaceAll('\r', '');
    while (steps.length > 0 && screen.includes(steps[0][0], read)) {
      const [awaited, keys] = steps.shift();
      read = screen.indexOf(awaited, read) + awaited.length;
      Promise.resolve(typeof keys === 'function' ? keys() : keys).then((typed) => child.stdin.write(typed));
    }
  });
  return new Promise<{ status; screen: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      if (steps.length > 0) trouble += `gcr never showed "${steps[0][0]}"`;
      if (trouble) reject(new Error(`${trouble}:\n${screen}`));
      else resolve({ status, screen });
    });
  });
}
