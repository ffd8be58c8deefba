// What the oracle is told about one gcr command, with the conflicts that were settled on the way.
import type { CloneState } from '../observe/clone.ts';
import type { Commit } from '../observe/objects.ts';
import type { ServerState } from '../observe/server.ts';
import { type Mint, type Tokens, union } from '../tokens.ts';
import { type Command, commitAt } from './command.ts';
import type { Memory } from './memory.ts';

export interface State {
  clone: CloneState;
  server: ServerState;
}

/** What the user did at conflicts. */
export interface Decisions {
  /** Stood between conflict markers and was deleted. */
  discarded: Tokens;
  /** Stood between conflict markers and was left in, or was typed there. */
  kept: Tokens;
  typed: Tokens;
  gaveUp: boolean;
}

export interface Act extends Decisions {
  command: Command;
  before: State;
  after: State;
  /** Of the last command, if it took several to finish. */
  status: number;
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

export const editsOf = (commits: Commit[]) => union(commits.map(({ adds }) => adds));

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
