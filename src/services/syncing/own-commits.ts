// Which of the commits that the upstream lacks are the user's to replay.

import { readCommits } from '../../git/commits.ts';
import { forkPoint } from '../../git/history.ts';
import { isAncestor } from '../../git/refs.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { LIMITS } from '../../model/limits.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { isPendingAnyway, refuseWrongUpstream } from '../server/other-branches.ts';
import { readPending, readStack, requireHead, type Stack, serverTips } from '../stack/stack.ts';
import { type Upstream, upstreamName } from '../stack/upstream.ts';

function beginsWithOwn({ config }: Project, { commits: [bottom] }: Stack): boolean {
  return !bottom || bottom.committer.email === config.get('user.email');
}

/** How many commits in a row that tell nothing may lie above one that is pending. */
const MOST_UNCLEAR = 10;

/** How many of these commits of other server branches, newest first, are copies of pending work. */
async function countCopies(project: Project, upstream: Upstream, commits: Commit[]): Promise<number> {
  let copies = 0;
  for (const [at, commit] of commits.entries()) {
    const isPending =
      !isMerge(commit) && at - copies < MOST_UNCLEAR && (await isPendingAnyway(project, upstream, commit));
    if (isPending === false) break;
    if (isPending) copies = at + 1;
  }
  return copies;
}

/** Work that was given to another branch leaves behind the commits of the branch that it was built on. */
async function readMovedStack(project: Project, upstream: Upstream): Promise<Stack | undefined> {
  const { git, context } = project;
  const head = requireHead(project);
  const most = LIMITS.stackDepth + 1;
  const [all, own] = await Promise.all([
    readCommits(git, [head, `^${upstream.commit}`], { most, files: false }),
    readCommits(git, [head, `^${upstream.commit}`, ...serverTips(project, upstream).map((tip) => `^${tip}`)], { most }),
  ]);
  if (own.length === all.length || own.some(isMerge)) return undefined;
  const shared = all.toReversed().slice(own.length);
  const left = shared[await countCopies(project, upstream, shared)];
  if (!left) return undefined;
  context.dialog.say(
    `Another branch of the server has ${describeCommit(left)} and what is below it, so the sync leaves that out.`,
  );
  return { upstream, head, branchpoint: left.hash, commits: await readCommits(git, [head, `^${left.hash}`]) };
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
