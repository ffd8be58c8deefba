import type { CloneState } from '../observe/clone.ts';
import type { Commit } from '../observe/objects.ts';
import type { ServerState } from '../observe/server.ts';
import { type Tokens, union } from '../tokens.ts';
import type { Command } from './command.ts';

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

/** A gcr command, seen through to its end. */
export interface Run extends Decisions {
  command: Command;
  /** Of the last command, if it took several to finish. */
  status: number;
}

export const editsOf = (commits: Commit[]) => union(commits.map(({ adds }) => adds));
