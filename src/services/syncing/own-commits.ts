// Which of the commits that the upstream lacks are the user's to replay.

import { readCommit, readCommits } from '../../git/commits.ts';
import { forkPoint } from '../../git/history.ts';
import { isAncestor } from '../../git/refs.ts';
import { describeCommit, isMerge } from '../../model/commit.ts';
import { LIMITS } from '../../model/limits.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { isPendingAnyway, refuseWrongUpstream } from '../server/other-branches.ts';
import { readPending, readStack, requireHead, type Stack, serverTips } from '../stack/stack.ts';
import { type Upstream, upstreamName } from '../stack/upstream.ts';

function beginsWithOwn({ config }: Project, { commits: [bottom] }: Stack): boolean {
  return !bottom || bottom.committer.email === config.get('user.email');
}

/** Work that was given to another branch leaves behind the commits of the branch that it was built on. */
async function readMovedStack(project: Project, upstream: Upstream): Promise<Stack | undefined> {
  const { git, context } = project;
  const head = requireHead(project);
  const most = LIMITS.stackDepth + 1;
  const [all, commits] = await Promise.all([
    readCommits(git, [head, `^${upstream.commit}`], { most, files: false }),
    readCommits(git, [head, `^${upstream.commit}`, ...serverTips(project, upstream).map((tip) => `^${tip}`)], { most }),
  ]);
  if (commits.length > LIMITS.stackDepth || commits.some(isMerge)) return undefined;
  for (;;) {
    const branchpoint = commits[0] ? commits[0].parents[0] : head;
    const below = all.find(({ hash }) => hash === branchpoint);
    if (!below) return branchpoint ? { upstream, head, branchpoint, commits } : undefined;
    if (isMerge(below) || !(await isPendingAnyway(project, upstream, below))) {
      const left = `${describeCommit(below)} and what is below it`;
      context.dialog.say(`Another branch of the server has ${left}, so the sync leaves that out.`);
      return { upstream, head, branchpoint: below.hash, commits };
    }
    commits.unshift(await readCommit(git, below.hash));
  }
}

/** The pending commits before the fetch. */
export async function readStackToSync(project: Project, upstream: Upstream): Promise<Stack> {
  const moved = upstream.chosen ? await readMovedStack(project, upstream) : undefined;
  if (moved) return moved;
  const stack = await readStack(project, upstream);
  if (!beginsWithOwn(project, stack) && !upstream.chosen) await refuseWrongUpstream(project, stack);
  return stack;
}

/** Commits that a force-push took off the upstream look pending once that is fetched; its reflog tells them apart. */
export async function withoutWithdrawn(project: Project, stack: Stack, upstream: Upstream): Promise<Stack> {
  const { git } = project;
  if (stack.commits.length === 0 || (beginsWithOwn(project, stack) && upstream.commit === stack.branchpoint))
    return stack;
  const fork = await forkPoint(git, upstream.ref, stack.head);
  if (!fork || !stack.commits.some(({ hash }) => hash === fork)) return stack;
  // A change that was merged by a fast-forward is a fork point too.
  if (await isAncestor(git, fork, upstream.commit)) return stack;
  const former = { ...upstream, commit: fork };
  const commits = await readPending(project, former, stack.head);
  const withdrawn = stack.commits.filter(({ hash }) => !commits.some((commit) => commit.hash === hash));
  const names = listed(withdrawn.map((commit) => `  ${describeCommit(commit)}`));
  project.context.dialog.warn(
    `${upstreamName(upstream)} was rewritten and no longer has these commits, so the sync leaves them out:\n${names}`,
  );
  return { ...stack, upstream: former, branchpoint: fork, commits };
}
