// Reads from reflogs which commits a line of work has really held.

export interface ReflogEntry {
  /** Where the ref went. */
  hash: string;
  /** In seconds. */
  time: number;
  message: string;
}

const TAKEN_BACK = /^gcr (?:undo|sync --abort)$/;
/** The second is a branch that moved along with the one that was synced. */
const REBASED = /\(finish\)|^gcr sync$/;

export function isOwnCommit({ message }: ReflogEntry): boolean {
  return /^(?:commit\b|gcr (?:change|reword)\b)/.test(message);
}

/** A branch was made here, or HEAD came here from somewhere else. */
export function beginsLine({ message }: ReflogEntry): boolean {
  return /^(?:checkout: |branch: Created|clone: )/.test(message);
}

/** A reset to some commit, such as FETCH_HEAD, and straight back. */
function endsALook(earlier: ReflogEntry[], entry: ReflogEntry): boolean {
  const [from, looked] = earlier.slice(-2);
  return from?.hash === entry.hash && [looked, entry].every((each) => each?.message.startsWith('reset: '));
}

/**
 * A branch's reflog, less what a sync brought and an undo took back, or what was only looked at: that may be other
 * people's patch sets, of which nothing is left. An undone amend stays, since it was the user's own. Both lists are
 * newest first.
 */
export function lastingEntries(reflog: readonly ReflogEntry[]): ReflogEntry[] {
  const rebased = new Set<string>();
  const lasting: ReflogEntry[] = [];
  for (const entry of reflog.toReversed()) {
    if (REBASED.test(entry.message)) rebased.add(entry.hash);
    if (TAKEN_BACK.test(entry.message)) {
      const since = lasting.findLastIndex(({ hash }) => hash === entry.hash) + 1;
      if (lasting.slice(since).some(({ hash }) => rebased.has(hash))) lasting.length = since;
    }
    if (endsALook(lasting, entry)) lasting.pop();
    lasting.push(entry);
  }
  return lasting.reverse();
}

function stepBack(reflog: readonly ReflogEntry[], at: number, entry: ReflogEntry): number {
  const wasHere = ({ hash }: ReflogEntry, index: number): boolean => index > at && hash === entry.hash;
  if (beginsLine(entry)) return reflog.findLastIndex(wasHere);
  const returned = TAKEN_BACK.test(entry.message) || /^gcr redo$|\(abort\)/.test(entry.message);
  if (!returned) return at + 1;
  const earlier = reflog.findIndex(wasHere);
  // As on a branch, an undone amend stays.
  const wasOwn = earlier > at && reflog.slice(at + 1, earlier).every(isOwnCommit);
  return wasOwn && TAKEN_BACK.test(entry.message) ? at + 1 : earlier;
}

/** The entries of HEAD's reflog that led to the one at `from`, passing over whatever was checked out in between. */
export function traceHead(reflog: readonly ReflogEntry[], from: number): ReflogEntry[] {
  const trace: ReflogEntry[] = [];
  for (let at = from, entry = reflog[at]; entry; entry = reflog[at]) {
    trace.push(entry);
    at = stepBack(reflog, at, entry);
  }
  return trace;
}
