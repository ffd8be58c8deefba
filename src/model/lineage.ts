// Reads from reflog messages how a branch came from one version of a change's commit to the next.
import { beginsLine, isOwnCommit, type ReflogEntry } from './reflog.ts';

export interface Sighting extends ReflogEntry {
  /** The change's commit among those that were pending then. */
  version: string | undefined;
  /** The version existed before this entry, which only brought it here. */
  wasBrought: boolean;
}

const GOES_BACK = /^reset: |^gcr (?:undo|redo|sync --abort)$|^[^:]*\(abort\): /;
const ONLY_MOVES = /^(?:checkout|branch|clone|fetch|merge)\b|^pull[^(:]*: |^[^:]*(?:: fast-forward$|\(start\): )/i;

/** The commit that a finished rebase put the work on. */
function rebasedOnto({ message }: ReflogEntry): string | undefined {
  return /^[^:]*finish[^:]*: \S+ onto (\w+)$/.exec(message)?.[1];
}

/** `versionAt` finds the change's commit at or below a commit. */
export function sightingOf(entry: ReflogEntry, versionAt: (tip: string) => string | undefined): Sighting {
  const version = versionAt(entry.hash);
  const onto = rebasedOnto(entry);
  const onlyMoves = !isOwnCommit(entry) && (GOES_BACK.test(entry.message) || ONLY_MOVES.test(entry.message));
  return { ...entry, version, wasBrought: onlyMoves || (onto !== undefined && versionAt(onto) === version) };
}

export interface Making {
  /** A cherry-pick or a patch file does not say what it copies. Anything else works on the version before it. */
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
  return {
    isCopy: /^(?:cherry-pick|commit \(cherry-pick\)|am):/.test(first.message),
    earlier: [...new Set(line.flatMap((sighting) => sighting.version ?? []))],
  };
}

export interface Handover {
  from: string;
  to: string;
  /** The user went back, or committed. A rebase or a moved branch can swap one version for another unnoticed. */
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
      const isDeliberate = isOwnCommit(arrival) || moves.some(({ message }) => GOES_BACK.test(message));
      handovers.push({ from: sighting.version, to: arrival.version, isDeliberate });
    }
    if (!sighting.version && beginsLine(sighting)) break;
    moves = sighting.version ? [sighting] : [...moves, sighting];
  }
  return handovers;
}

/** `git branch -M` gives a branch another's name, and with it the settings that name its records. */
export function tookAName({ message }: ReflogEntry): boolean {
  return /^Branch: (?:renamed|copied) /.test(message);
}

/** Of `candidates`, the one whose lines differ least from `lines`. The first wins a tie. */
export function nearest(lines: string[], candidates: [version: string, lines: string[]][]): string | undefined {
  const own = new Set(lines);
  const distance = (others: string[]): number => {
    const theirs = new Set(others);
    return own.size + theirs.size - 2 * [...theirs].filter((line) => own.has(line)).length;
  };
  return candidates.toSorted(([, a], [, b]) => distance(a) - distance(b))[0]?.[0];
}
