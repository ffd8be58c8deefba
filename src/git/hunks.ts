import type { Hunk } from '../model/line-map.ts';

/** The hunks of one file's patch. Content lines begin with + or -, so none can pass for a header. */
export function parseHunks(patch: string): Hunk[] {
  // Only \n ends a line, unlike for the m flag.
  const headers = patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g);
  return Array.from(headers, ([, oldStart, oldCount = '1', newStart, newCount = '1']) => ({
    oldStart: Number(oldStart),
    oldCount: Number(oldCount),
    newStart: Number(newStart),
    newCount: Number(newCount),
  }));
}
