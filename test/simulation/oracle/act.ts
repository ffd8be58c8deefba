// What the oracle is told about one gcr command, with the conflicts that were settled on the way.
import type { Commit } from '../observe/objects.ts';
import type { ServerState } from '../observe/server.ts';
import type { Mint } from '../tokens.ts';
import { commitAt } from './command.ts';
import type { Memory } from './memory.ts';
import type { Run, State } from './state.ts';

export interface Act extends Run {
  before: State;
  after: State;
  output: string;
  /** As it was before the act. */
  memory: Memory;
  mint: Mint;
}

/** Yields a sentence for each thing that is wrong. */
export type Rule = (act: Act) => Iterable<string>;

export class Violation extends Error {
  constructor(
    public rule: string,
    message: string,
  ) {
    super(message);
  }
}

/** Whether `later` is a version of `earlier`. Subjects are unique, and stand in where a Change-Id is being given. */
export function isVersionOf({ command, before }: Act, later: Commit, earlier: Commit) {
  const claimed = before.server.changes.find(({ number }) => String(number) === command.value('--as'));
  const getsId = !earlier.id || (claimed && later.id === claimed.id && earlier.id !== claimed.id);
  if (!getsId) return later.id === earlier.id;
  const isAmended = !command.has('--new') && earlier === commitAt(before.clone.head, command.value('--into'));
  return later.subject === ((isAmended && command.subject) || earlier.subject);
}

export const hasLanded = (commit: Commit, { branches }: ServerState) =>
  [...branches.values()].some(({ history }) => history.has(commit));
