/** How far to look for the place where two texts agree again. */
const REACH = 60;

export interface Difference {
  /** In the original. */
  line: number;
  /** The same line as formatted, where gofmt changed only its spacing. */
  wanted?: string;
}

function resync(ours: string[], theirs: string[], at: number, to: number): [number, number] {
  for (let distance = 1; distance <= REACH; distance++) {
    for (let skipped = 0; skipped <= distance; skipped++) {
      const line = ours[at + skipped];
      if (line && line === theirs[to + distance - skipped]) return [skipped, distance - skipped];
    }
  }
  return [REACH / 2, REACH / 2];
}

/** The lines of `text` that formatting changes. It relies on gofmt moving little but white space. */
export function differingLines(text: string, formatted: string): Difference[] {
  const [ours, theirs] = [text.split('\n'), formatted.split('\n')];
  const [bareOurs = [], bareTheirs = []] = [ours, theirs].map((lines) => lines.map((line) => line.replace(/\s+/g, '')));
  const last = Math.max(1, ours.length - (text.endsWith('\n') ? 1 : 0));
  const differences: Difference[] = [];
  const mark = (at: number, wanted?: string): void => {
    const line = Math.min(at + 1, last);
    if (differences.at(-1)?.line !== line) differences.push({ line, wanted });
  };
  let [at, to] = [0, 0];
  while (at < ours.length && to < theirs.length) {
    if (bareOurs[at] === bareTheirs[to]) {
      if (ours[at] !== theirs[to]) mark(at, theirs[to]);
      [at, to] = [at + 1, to + 1];
      continue;
    }
    const [dropped, added] = !bareOurs[at] ? [1, 0] : !bareTheirs[to] ? [0, 1] : resync(bareOurs, bareTheirs, at, to);
    for (let skipped = 0; skipped < Math.max(1, dropped); skipped++) mark(at + skipped);
    [at, to] = [at + dropped, to + added];
  }
  if (at < ours.length || to < theirs.length) mark(at);
  return differences;
}
