import type { Policy } from '../../checks/policy.ts';
import type { TreeEdit } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import type { Finding, Group } from '../../model/finding.ts';
import type { UnreadRemarks } from '../../model/remark.ts';
import type { Workspace } from '../project/project.ts';

/** Network checks run side by side, and each gives up after this long. */
export const NETWORK_DEADLINE_MS = 4000;

export interface Commits {
  kind: 'commits';
  /** Oldest first. */
  commits: Commit[];
  /** False for history that is already upstream. */
  pending: boolean;
  /** The commit is a stand-in for what `gcr change -a` would make. */
  worktree?: boolean;
}

export type Subject =
  | Commits
  /** One message, not yet committed. `path` is the file as typed; standard input has none. */
  | { kind: 'message'; text: string; path?: string }
  /** Files and folders as typed, relative to the working folder. */
  | { kind: 'files'; paths: string[] };

export interface CheckScope {
  /** A Project whenever the subject is commits. */
  workspace: Workspace;
  subject: Subject;
  policy: Policy;
  /** The server branch that the work is for, when known. */
  branch: string | undefined;
  offline: boolean;
  /** Whether the repository's own code may run. */
  mayRun: { test: boolean; generate: boolean };
  /** How long the Go tools may take. 0 is no limit. */
  budgetSeconds: number;
  /** Whether a fix may be one that a person should read. */
  unsafe: boolean;
}

/** A group that could not be checked, wholly or in part. It never counts as passed. */
export interface Gap {
  group: Group;
  status: 'skipped' | 'unknown';
  reason: string;
  /** There was nothing to check, which is no news to the user. */
  byChoice?: boolean;
}

export interface Inspection {
  findings: Finding[];
  gaps: Gap[];
  remarks?: UnreadRemarks[];
}

/** How `--fix` would change one commit. */
export interface Mend {
  message?: string;
  /** Path to whole new content. */
  files?: Map<string, string>;
  /** Files that a tool has written and git has stored. */
  blobs?: TreeEdit[];
  authorEmail?: string;
  committerEmail?: string;
}

/** Gathers the facts for some groups of rules and runs them. Loaded only when one of its groups is on. */
export interface Inspector {
  inspect(scope: CheckScope): Promise<Inspection>;
  /**
   * Computes the fixes and writes nothing. Keys are commit hashes. For a message or files, the one key is ''
   * and paths are as in the findings.
   */
  mend?(scope: CheckScope): Promise<Map<string, Mend>>;
}
