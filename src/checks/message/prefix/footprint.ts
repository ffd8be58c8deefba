import { isWellFormed, parentFolder } from './names.ts';

/** Where a commit's weight lies. */
export interface Footprint {
  /** Each folder's share of the commit; the shares add up to 1. A file at the top stands for itself. */
  folders: Map<string, number>;
  /** The prefix that the files suggest when there is no history to learn from. */
  plainName: string;
  paths: Set<string>;
}

// A commit is named for its code, not for the tests, documents and module files that follow from it.
const WEIGHTS: [RegExp, number][] = [
  [/(?:^|\/)(?:go\.(?:mod|sum|work)$|vendor\/)|^(?:api|doc)\/next\//, 0.02],
  [/(?:^|\/)testdata\/|_test\.\w+$|^test\/|\.md$/, 0.2],
  [/\.(?:go|s|c|h)$/, 1],
];
const OTHER_WEIGHT = 0.6;
/** Stands for Go files at the top, which go by the name of the repository. */
export const ROOT_PACKAGE = '.';
const MERE_CONTAINER = /^(?:cmd|internal|pkg)$/;

/** Go's main repository keeps its packages under src/, which prefixes leave out. */
export function withoutSourceRoot(path: string): string {
  return path.replace(/^src\//, '');
}

function nameAtTop(path: string): string {
  if (path === 'go.sum' || path.startsWith('vendor/')) return 'go.mod';
  if (path.endsWith('.go')) return ROOT_PACKAGE;
  return /[,{}]/.test(path) ? 'all' : path.replace(/^([A-Z]+)\.(?:md|txt)$/, '$1');
}

function homeOf(fullPath: string): string {
  const path = withoutSourceRoot(fullPath);
  // Data belongs to the folder above it, and so does whatever a prefix could not spell.
  const cut = path.search(/\/(?:testdata|vendor)\/|[,{}]/);
  const folder = parentFolder(cut < 0 ? path : path.slice(0, cut + 1));
  if (folder === '' || path.startsWith('vendor/')) return nameAtTop(path);
  return folder;
}

function commonFolder(folders: string[]): string {
  let common = folders[0] ?? '';
  for (const folder of folders) while (common && !`${folder}/`.startsWith(`${common}/`)) common = parentFolder(common);
  return common;
}

/** `main` are the folders with the most telling kind of file that the commit has, and their weights. */
function plainNameOf(main: (readonly [string, number])[]): string {
  const folders = main.map(([folder]) => folder);
  const common = commonFolder(folders);
  const ranked = main.toSorted(([, a], [, b]) => b - a);
  const [first, second] = ranked;
  let name = 'all';
  if (folders.includes(common) || (common && !MERE_CONTAINER.test(common))) name = common;
  else if (first && second && main.length <= 3 && first[1] > second[1]) name = first[0];
  else if (main.length === 2)
    name = folders
      .filter((folder) => folder !== ROOT_PACKAGE)
      .sort()
      .join(', ');
  return [name, name.toLowerCase()].find((name) => isWellFormed(name)) ?? 'all';
}

export function footprintOf(paths: readonly string[]): Footprint {
  const tallies = new Map<string, { best: number; sum: number }>();
  let best = 0;
  for (const path of paths) {
    const weight = WEIGHTS.find(([kind]) => kind.test(path))?.[1] ?? OTHER_WEIGHT;
    const home = homeOf(path);
    const tally = tallies.get(home) ?? { best: 0, sum: 0 };
    tallies.set(home, { best: Math.max(tally.best, weight), sum: tally.sum + weight });
    best = Math.max(best, weight);
  }
  // The root keeps a heap of generated files from outweighing everything else.
  const weights = [...tallies].map(([home, tally]) => [home, Math.sqrt(tally.best * tally.sum)] as const);
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  return {
    folders: new Map(weights.map(([home, weight]) => [home, weight / total])),
    plainName: plainNameOf(weights.filter(([home]) => tallies.get(home)?.best === best)),
    paths: new Set(paths),
  };
}
