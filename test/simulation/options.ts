import type { Options } from './scene.ts';
import type { Venue } from './venue.ts';

export async function optionsFor(
  venue: Venue,
  gcr: string,
  ordinary: boolean,
  ignored: string[] = [],
): Promise<Options> {
  const help = (...args: string[]) => venue.world.folder('.').run(process.execPath, [gcr, 'help', ...args]);
  const pages = await Promise.all([help(), help('change'), help('sync')]);
  if (pages[0].status !== 0) throw new Error(`${gcr} does not run:\n${pages[0].all}`);
  return { gcr, help: pages.map(({ stdout }) => stdout).join(''), ordinary, ignored };
}
