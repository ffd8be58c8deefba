// The two forms of `gcr pending` that scripts read.
import { nameOf } from '../model/change.ts';
import { changeIdOf, subjectOf } from '../model/message.ts';
import type { Pending, PendingBranch, PendingCommit } from '../workflows/pending/pending.ts';

const NEVER = '0001-01-01T00:00:00Z';

/** git-codereview's `pending -g`, down to Go's spelling of a time: branches by last update, then their open changes. */
export function renderLinks(branches: PendingBranch[]): string[] {
  const rows = branches
    .filter(({ name, commits }) => name && commits.length > 0)
    .map(({ name = '', commits }) => {
      const open = commits.flatMap(({ change, commit }) => (change?.status === 'open' ? [{ change, commit }] : []));
      const updated =
        open
          .map(({ change }) => change.updated ?? NEVER)
          .sort()
          .at(-1) ?? NEVER;
      return { name, open, updated };
    });
  return rows
    .sort((a, b) => (`${a.updated} ${a.name}` < `${b.updated} ${b.name}` ? -1 : 1))
    .flatMap(({ name, open, updated }) => [
      `- branch ${name} updated ${updated.slice(0, 19).replace('T', ' ')} +0000 UTC`,
      ...open.map(({ change, commit }) => `  ${change.url} ${subjectOf(commit.message)}`),
    ]);
}

function commitAsJson({ commit, change, relation, turn }: PendingCommit): object {
  return {
    commit: commit.hash,
    subject: subjectOf(commit.message),
    changeId: changeIdOf(commit.message),
    files: commit.files.map(({ path }) => path),
    ...(change && {
      number: change.number,
      url: change.url,
      status: change.status,
      patchSet: change.current.number,
      mailed: change.current.commit === commit.hash,
      wip: change.wip,
      private: change.private,
      topic: change.topic,
      votes: change.review?.votes.map(({ label, value, by }) => ({ label, value, name: nameOf(by) })),
      unresolved: change.review?.unresolvedThreads,
      submittable: change.review?.submittable,
      blockers: change.review?.blockers,
    }),
    relation,
    turn: turn?.whose,
    next: turn?.next,
  };
}

export function pendingAsJson({ branches, serverFailure }: Pending, local: boolean): object {
  return {
    version: 1,
    server: { status: local ? 'skipped' : serverFailure ? 'unknown' : 'reached', reason: serverFailure },
    branches: branches.map(({ name, upstream, behind, uncommitted, commits }) => ({
      name: name ?? 'HEAD',
      current: uncommitted !== undefined,
      upstream: `${upstream.remote}/${upstream.branch}`,
      behind,
      uncommitted: uncommitted && {
        staged: uncommitted.staged,
        unstaged: uncommitted.unstaged,
        untracked: uncommitted.untracked,
      },
      changes: commits.map(commitAsJson),
    })),
  };
}
