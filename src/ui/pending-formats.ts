// The two forms of `gcr pending` that scripts read.
import { type Change, nameOf } from '../model/change.ts';
import { changeIdOf, subjectOf } from '../model/message.ts';
import type { Step } from '../model/step.ts';
import { testStatusOf } from '../model/test-status.ts';
import type { Pending, PendingBranch } from '../workflows/pending/pending.ts';
import type { PendingCommit, RemoteChange } from '../workflows/pending/server-half.ts';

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

function changeAsJson(change: Change): object {
  return {
    number: change.number,
    url: change.url,
    status: change.status,
    patchSet: change.current.number,
    wip: change.wip,
    private: change.private,
    topic: change.topic,
    votes: change.review?.votes.map(({ label, value, by }) => ({ label, value, name: nameOf(by) })),
    unresolved: change.review?.unresolvedThreads,
    submittable: change.review?.submittable,
    blockers: change.review?.blockers,
    tests: testStatusOf(change).state,
  };
}

function stepAsJson({ whose, awaited, reason, next }: Step): object {
  return { turn: whose, waitingFor: awaited, reason, next };
}

function commitAsJson({ commit, change, relation, step }: PendingCommit): object {
  return {
    commit: commit.hash,
    subject: subjectOf(commit.message),
    changeId: changeIdOf(commit.message),
    files: commit.files.map(({ path }) => path),
    ...(change && { ...changeAsJson(change), mailed: change.current.commit === commit.hash }),
    relation,
    ...(step && stepAsJson(step)),
  };
}

function remoteChangeAsJson({ change, isOwn, step }: RemoteChange): object {
  const { project, subject, changeId, owner } = change;
  return { project, subject, changeId, owner: nameOf(owner), own: isOwn, ...changeAsJson(change), ...stepAsJson(step) };
}

export function pendingAsJson({ branches, remoteChanges, serverFailure }: Pending, local: boolean): object {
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
    withoutBranch: remoteChanges?.map(remoteChangeAsJson),
  };
}
