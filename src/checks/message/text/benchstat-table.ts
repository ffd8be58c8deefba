import type { Line } from './parse.ts';

/** One comparison in a benchstat table, old format or new. */
export interface BenchstatRow {
  /** False for memory, allocations and custom metrics. */
  isSpeed: boolean;
  /** How many times better the new figure is: 1 where benchstat shows ~, and below 1 for a loss. */
  gain: number;
}

const UNIT = /\b(?:(sec|time|ns)\/op|(speed|B\/s|\w+\/s(?:ec)?)|[\w-]+\/op)\b/;
const DELTA = /(?:~|([-+]\d+(?:\.\d+)?)%) +\(p=\d/g;

export function comparisonsIn(lines: Line[]): BenchstatRow[] {
  // A table that was pasted without its heading is taken for one of times.
  let unit: 'time' | 'rate' | 'other' = 'time';
  return lines.flatMap(({ text }) => {
    const deltas = [...text.matchAll(DELTA)];
    const heading = deltas.length === 0 && /vs base|delta/.test(text) && UNIT.exec(text);
    if (heading) unit = heading[1] ? 'time' : heading[2] ? 'rate' : 'other';
    return deltas.map(([, percent = '0']) => {
      const ratio = 1 + Number(percent) / 100;
      return { isSpeed: unit !== 'other', gain: unit === 'rate' ? ratio : 1 / ratio };
    });
  });
}
