// What a local commit is to the server. docs/changes-and-the-server.md says what each command does about it.
import type { Change, PatchSet } from './change.ts';
import type { Commit } from './commit.ts';

export type RelationKind =
  | 'not-mailed'
  | 'same'
  | 'ahead'
  | 'behind'
  | 'diverged'
  | 'only-rebased'
  | 'no-common-base'
  | 'merged'
  | 'merged-with-more'
  | 'reland'
  | 'abandoned'
  | 'other-branch';

export interface RelationFacts {
  commit: Commit;
  /** The server branch that the work is for. */
  target: string;
  change: Change | undefined;
  /** The newest patch set that the commit descends from, or that the user has gone back from on purpose. */
  base?: PatchSet;
  /** The one that it descends from, where the reflogs tell. */
  descendsFrom?: PatchSet;
  /** The newest of its ancestors that was made in this clone. */
  madeHere?: PatchSet;
  /** No reflog leads to `base`: a record or the content gave it. */
  isUntraced?: boolean;
  /** The user went back from a patch set to a commit that descends from none. */
  startedOver?: boolean;
  /** A rebase or a move of the branch put another version in the place of the branch's own. */
  wasReplaced?: boolean;
  /** The commit holds something that `base` does not. */
  amended?: boolean;
  /** The newest patch set holds edits that the commit lacks. */
  lacksEdits?: boolean;
  /** Open changes that were put under this one on the server, and that are not under the commit. Lowest first. */
  lacksParents?: Change[];
  /** Open changes under the commit that the server has since taken this one off. */
  formerParents?: Change[];
  /** The commit stands on an old patch set of this change, which the server has since rebased it off. */
  outdatedParent?: Change;
  /** The commit has neither a file nor the subject in common with `base`. */
  isOtherWork?: boolean;
  /** The commit is built on the merged change itself. */
  followsMerge?: boolean;
}

export interface Relation extends RelationFacts {
  kind: RelationKind;
}

function kindOfOpen(change: Change, evidence: RelationFacts): RelationKind {
  const { commit, base, amended, lacksEdits, lacksParents = [], isOtherWork } = evidence;
  if (commit.hash === change.current.commit) return 'same';
  if (!base || isOtherWork) return 'no-common-base';
  if (lacksEdits || lacksParents.length > 0) return amended ? 'diverged' : 'behind';
  return commit.hash === base.commit ? 'only-rebased' : 'ahead';
}

function kindOf(evidence: RelationFacts): RelationKind {
  const { change, target, followsMerge, amended } = evidence;
  if (!change) return 'not-mailed';
  if (change.branch !== target) return 'other-branch';
  if (change.status === 'open') return kindOfOpen(change, evidence);
  if (change.status === 'abandoned') return 'abandoned';
  if (followsMerge) return 'reland';
  return amended ? 'merged-with-more' : 'merged';
}

export function relationOf(evidence: RelationFacts): Relation {
  return { ...evidence, kind: kindOf(evidence) };
}

/** Kinds of patch set that change neither the code nor the message. */
export function isPlainRebase({ kind }: PatchSet): boolean {
  return ['TRIVIAL_REBASE', 'NO_CHANGE', 'MERGE_FIRST_PARENT_UPDATE'].includes(kind);
}

/** The patch sets that this branch has not had, less plain rebases unless there are no others. */
export function unseenPatchSets({ change, base }: RelationFacts): PatchSet[] {
  const later = change?.patchSets.filter(({ number }) => number > (base?.number ?? 0)) ?? [];
  return later.every(isPlainRebase) ? later : later.filter((patchSet) => !isPlainRebase(patchSet));
}

/** Uploading the commit would take something off the change's newest patch set. */
export function wouldOverwrite({ kind }: Relation): boolean {
  return kind === 'behind' || kind === 'diverged' || kind === 'no-common-base';
}
