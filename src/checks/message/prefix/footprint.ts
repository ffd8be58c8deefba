import { folderOf } from './names.ts';

/** Where a commit's weight lies. */
export interface Footprint {
  /** Each folder's share of the commit; the shares add up to 1. A file at the top stands for itself. */
  folders: Map<string, number>;
  /** The folders that hold the most telling kind of file that the commit has. */
  main: string[];
  paths: Set<string>;
}

// A commit is named for its code, not for the tests, documents and module files that follow from it.
const WEIGHTS: [RegExp, number][] = [
  [/(?:^|\/)(?:go\.(?:mod|sum|work)$|vendor\/)|^(?:api|doc)\/next\//, 0.02],
  [/(?:^|\/)testdata\/|_test\.\w+$|^test\/|\.md$/, 0.2],
  [/\.(?:go|s|c|h)$/, 1],
];
const OTHER_WEIGHT = 0.6;

/** Go's main repository keeps its packages under src/, which prefixes leave out. */
export function withoutSourceRoot(path: string): string {
  return /^src\/[^/]+\//.test(path) ? path.slice('src/'.length) : path;
}

function homeOf(path: string): string {
  const data = path.search(/\/(?:testdata|vendor)\//);
  const folder = data > 0 ? path.slice(0, data) : folderOf(path);
  return withoutSourceRoot(`${folder}/`).slice(0, -1) || path.replace(/^go\.sum$/, 'go.mod');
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
    main: [...tallies].filter(([, tally]) => tally.best === best).map(([home]) => home),
    paths: new Set(paths),
  };
}
