import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { shellQuote } from '../model/words.ts';
import type { Runtime } from './runtime.ts';

/** An opener fails at once or not at all, and a browser may stay for hours. */
const PATIENCE_MS = 1500;

/** BROWSER is a list of commands, in which %s stands for the URL. */
function commandsFor({ env, platform }: Runtime, url: string): string[][] {
  const chosen = (env.BROWSER ?? '').split(delimiter).filter((entry) => entry.trim());
  if (chosen.length > 0) {
    return chosen.flatMap((entry) => {
      const words = (entry.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'));
      const filled = entry.includes('%s') ? words.map((word) => word.split('%s').join(url)) : [...words, url];
      // The whole entry may also be a path with spaces in it.
      return words.length > 1 ? [filled, [entry, url]] : [filled];
    });
  }
  if (platform === 'darwin') return [['open', url]];
  if (platform === 'win32') return [['rundll32', 'url.dll,FileProtocolHandler', url]];
  return ['xdg-open', 'wslview'].map((opener) => [opener, url]);
}

function starts({ env, home }: Runtime, [program = '', ...args]: string[]): Promise<boolean> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { cwd: home || undefined, env, stdio: 'ignore', detached: true });
    const settle = (started: boolean): void => {
      clearTimeout(timer);
      child.unref();
      resolve(started);
    };
    const timer = setTimeout(settle, PATIENCE_MS, true);
    child.on('error', () => settle(false)).on('exit', (status) => settle(status === 0));
  });
}

/** Shows a web page. False when no browser could be started, so that the caller can print the address. */
export async function openInBrowser(runtime: Runtime, url: string): Promise<boolean> {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new GcrError(`'${url.slice(0, 200)}' is not a web address, so gcr does not open it`);
  }
  // Escaped beyond need, since BROWSER may hand it to a shell.
  const safe = new URL(url).href.replace(/[$'`;()|\\]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  for (const command of commandsFor(runtime, safe)) {
    runtime.trace(command.map(shellQuote).join(' '));
    if (runtime.dryRun || (await starts(runtime, command))) return true;
  }
  return false;
}
