// A detached HEAD tracks nothing, so gcr keeps the server branch that it is for: the downloaded change's, or the one
// given with --branch. A branch that git starts there inherits it.

import { commitsWithIds, listCommitsIn, mergeBase } from '../../git/history.ts';
import { reflogOf } from '../../git/reflog.ts';
import { isAncestor, type RefUpdate } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import { beginsLine } from '../../model/reflog.ts';
import { allRecords, hasExpired, lineBegunAt, lineOf, type NamedBranch, traceLine } from './records.ts';

interface StoredTarget {
  ref: string;
  line: string;
  branch: string;
  /** The work at the time. */
  commit: string;
}

const PREFIX = 'refs/gcr/target-1/';

function storedTargets({ refs }: Repository): StoredTarget[] {
  return [...refs].flatMap(([ref, commit]) => {
    if (!ref.startsWith(PREFIX)) return [];
    const [line = '', branch = ''] = ref.slice(PREFIX.length).split('/');
    return [{ ref, line, branch: branch.replaceAll('%2F', '/'), commit }];
  });
}

/** The ref updates that make `branch` the target of a detached HEAD. There are none on a local branch. */
export async function updatesToTarget(repository: Repository, branch: string): Promise<RefUpdate[]> {
  const { head } = repository;
  const line = !head.branch && (await lineOf(repository, undefined));
  if (!line || !head.commit) return [];
  const name = `${PREFIX}${line}/${branch.replaceAll('/', '%2F')}`;
  const outdated = storedTargets(repository).filter(
    (old) => old.ref !== name && (old.line === line || hasExpired(old)),
  );
  return [...outdated.map(({ ref }) => ({ name: ref, to: null })), { name, to: head.commit }];
}

/** Whether HEAD still has one of the line's changes or, after a new Change-Id or a merge, stands on its branch. */
async function stillApplies(repository: Repository, head: string, target: StoredTarget): Promise<boolean> {
  const { git, refs } = repository;
  const fetched = [...refs].filter(([ref]) => ref.startsWith('refs/remotes/'));
  const tips = fetched.filter(([ref]) => ref.endsWith(`/${target.branch}`)).map(([, tip]) => tip);
  const pending = [head, ...tips.map((tip) => `^${tip}`)];
  const ids = allRecords(repository).flatMap(({ line, changeId }) => (line === target.line ? [changeId] : []));
  if ((await commitsWithIds(git, ids, pending)).size > 0) return true;
  const [branchpoint, notOnTarget, notOnServer] = await Promise.all([
    tips[0] && mergeBase(git, target.commit, tips[0]),
    listCommitsIn(git, pending),
    listCommitsIn(git, [head, ...fetched.map(([, tip]) => `^${tip}`)]),
  ]);
  if (!branchpoint || notOnTarget.size !== notOnServer.size) return false;
  return isAncestor(git, branchpoint, head);
}

/** The target of the detached HEAD that HEAD is or grew from, where git tracks nothing for HEAD. */
export async function detachedTarget(repository: Repository): Promise<NamedBranch | undefined> {
  const { head, config } = repository;
  const targets = storedTargets(repository);
  if (targets.length === 0 || !head.commit || config.get(`branch.${head.branch}.merge`)) return undefined;
  const [trace, ofHead] = await Promise.all([traceLine(repository, head.branch), reflogOf(repository, 'HEAD')]);
  const starts = trace.filter(beginsLine).flatMap(({ hash }) => ofHead.filter((entry) => entry.hash === hash));
  const [target] = starts.flatMap((start) => targets.filter(({ line }) => line === lineBegunAt(start)));
  if (!target || !(await stillApplies(repository, head.commit, target))) return undefined;
  return { branch: target.branch, source: 'the download or --branch that this work began with' };
}
