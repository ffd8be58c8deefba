import { subjectOf } from './message.ts';

export interface Identity {
  name: string;
  email: string;
}

export interface FileChange {
  /** From the top of the repository, with forward slashes. A rename is a deletion and an addition. */
  path: string;
  status: 'added' | 'modified' | 'deleted';
  mode: string;
  blob: string;
  oldBlob: string;
}

export interface Commit {
  hash: string;
  tree: string;
  parents: string[];
  /** The date is in git's raw form: seconds and zone. */
  author: Identity & { date: string };
  committer: Identity;
  message: string;
  /** Against the parent. Empty for a merge. */
  files: FileChange[];
}

export function isSameIdentity(a: Identity, b: Identity): boolean {
  return a.name === b.name && a.email === b.email;
}

export function shortHash(hash: string): string {
  return hash.slice(0, 7);
}

export function describeCommit(commit: Commit): string {
  return `${shortHash(commit.hash)} ${subjectOf(commit.message)}`;
}

export function isMerge(commit: Commit): boolean {
  return commit.parents.length > 1;
}

export function shareFile(a: Commit, b: Commit): boolean {
  const paths = new Set(a.files.map(({ path }) => path));
  return b.files.some(({ path }) => paths.has(path));
}
