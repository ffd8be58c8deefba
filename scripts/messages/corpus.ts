import { readFileSync } from 'node:fs';

export interface Sample {
  repo: string;
  commit: string;
  message: string;
  files: string[];
  /** The names of GerritBot's rules that fire on the message. */
  gerritbot: string[];
}

/** Reads a JSON Lines file that lists each repository's commits newest first, and returns them oldest first. */
export function readSamples(path: string): Sample[] {
  const lines = readFileSync(path, 'utf8').split('\n').filter(Boolean);
  return lines.map((line) => JSON.parse(line)).reverse();
}

/** Half of the commits, which nobody should read while working on the rules. */
export function isHeldOut({ commit }: Sample): boolean {
  return Number.parseInt(commit.slice(-1), 16) % 2 === 0;
}
