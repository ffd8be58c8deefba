// Reads from reflog messages how a branch came from one version of a change's commit to the next.
import { beginsLine, isOwnCommit, type ReflogEntry } from './reflog.ts';

export interface Sighting extends ReflogEntry {
  /** The change's commit among those that were pending then. */
  version: string | undefined;
  /** The version existed before this entry, which only brought it here. */
  wasBrought: boolean;
}

const GOES_BACK = /^reset: |^gcr (?:undo|redo|sync --abort)$|^[^:]*\(abort\): /;
const ONLY_MOVES = [
  GOES_BACK,
  /^(?:checkout|branch|clone|fetch|push|merge|rewritten during rebase)\b/i,
  /^pull[^(:]*: /,
  /^[^:]*(?:: fast-forward$|\(start\): )/i,
];
const REWRITES = /^(?:rebase|pull)\b/;

/** The commit that a finished rebase put the work on. */
function rebasedOnto({ message }: ReflogEntry): string | undefined {
  return /^[^:]*finish[^:]*: \S+ onto (\w+)$/.exec(message)?.[1];
}

/** `versionAt` finds the change's commit at or below a commit. */
export function sightingOf(entry: ReflogEntry, versionAt: (tip: string) => string | undefined): Sighting {
  const version = versionAt(entry.hash);
  const onto = rebasedOnto(entry);
  const onlyMoves = !isOwnCommit(entry) && ONLY_MOVES.some((pattern) => pattern.test(entry.message));
  return { ...entry, version, wasBrought: onlyMoves || (onto !== undefined && versionAt(onto) === version) };
}

export interface Making {
  /** An amend or a rebase works on the version before it. Anything else does not say what it began from. */
  isCopy: boolean;
  /** The versions that the line had before, newest first. */
  earlier: string[];
}

/** How `version` was made, if that happened in this log, which is newest first. */
export function makingOf(log: readonly Sighting[], version: string): Making | undefined {
  const at = log.findLastIndex((sighting) => sighting.version === version);
  const first = log[at];
  if (!first || first.wasBrought) return undefined;
  const before = log.slice(at + 1);
  const line = before.slice(0, before.findIndex(beginsLine) + 1 || undefined);
  const isAmend = /^(?:commit \(amend\)|gcr )/.test(first.message) && before[0]?.version !== undefined;
  return {
    isCopy: !isAmend && !REWRITES.test(first.message),
    earlier: [...new Set(line.flatMap((sighting) => sighting.version ?? []))],
  };
}

export interface Handover {
  from: string;
  to: string;
  /** The user went back, or amended. A rebase or a moved branch can swap one version for another unnoticed. */
  isDeliberate: boolean;
}

/** Each time that a line of work changed its version, newest first. */
export function handoversIn(trace: readonly Sighting[]): Handover[] {
  const handovers: Handover[] = [];
  // The entry that brought the version in hand, and those before it that had none.
  let moves: Sighting[] = [];
  for (const sighting of trace) {
    const [arrival] = moves;
    if (sighting.version && arrival?.version && sighting.version !== arrival.version) {
      const isDeliberate =
        (moves.length === 1 && isOwnCommit(arrival)) || moves.some(({ message }) => GOES_BACK.test(message));
      handovers.push({ from: sighting.version, to: arrival.version, isDeliberate });
    }
    if (!sighting.version && beginsLine(sighting)) break;
    moves = sighting.version ? [sighting] : [...moves, sighting];
  }
  return handovers;
}

/**
 * Whether the branch's records may speak of other commits than it has: a rebase brought another branch's version, or
 * `git branch -M` gave it another's name, and with that the setting that names its records.
 */
export function mayOutdateRecords(sighting: Sighting): boolean {
  if (/^Branch: (?:renamed|copied) /.test(sighting.message)) return true;
  return sighting.wasBrought && sighting.version !== undefined && rebasedOnto(sighting) !== undefined;
}

/** How many lines only one of the two has. */
export function distanceBetween(a: Set<string>, b: Set<string>): number {
  return a.size + b.size - 2 * [...a].filter((line) => b.has(line)).length;
}
