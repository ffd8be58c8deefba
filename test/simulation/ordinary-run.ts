// On an ordinary day gcr runs on a terminal, where it is free to ask, and may neither ask, warn nor refuse.
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { hasTerminal, spawnOnTerminal } from '../support/pty.ts';
import { Violation } from './oracle/act.ts';
import type { Result, Scene } from './scene.ts';

const QUESTION = /^\? /m;

async function runOnTerminal(scene: Scene, args: string[]): Promise<Result> {
  const child = spawnOnTerminal(scene.clone.folder, [process.execPath, scene.options.gcr, ...args]);
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
    if (QUESTION.test(stripVTControlCharacters(screen))) child.stdin.end();
  });
  const [status] = await once(child, 'close');
  const result = { status, output: stripVTControlCharacters(screen) };
  scene.record(['gcr', ...args], result);
  return result;
}

export async function runWithoutFuss(scene: Scene, args: string[]): Promise<Result> {
  const result = await (hasTerminal ? runOnTerminal(scene, args) : scene.run('gcr', args));
  if (QUESTION.test(result.output)) throw new Violation('fuss', 'gcr asked a question');
  if (result.status !== 0) throw new Violation('fuss', 'gcr refused');
  if (/\bwarning\b/i.test(result.output)) throw new Violation('fuss', 'gcr warned');
  return result;
}
