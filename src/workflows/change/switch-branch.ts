import { branchRef } from '../../git/refs.ts';
import { switchTo } from '../../git/switching.ts';
import { openEntry, recorded } from '../../journal/journal.ts';
import { shortHash } from '../../model/commit.ts';
import { counted } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { otherStartingBranch } from '../../services/server/starting-branch.ts';
import { rememberTarget } from '../../services/server/target.ts';
import { createBranch, mentionLeftCommit, requireNewName } from '../../services/stack/new-branch.ts';
import { readStack } from '../../services/stack/stack.ts';
import { fetchRemoteOf, remoteBranch, type Upstream, upstreamName } from '../../services/stack/upstream.ts';
import { correctedName, withBranchIfOnServer } from './branch-name.ts';

function isKnown(project: Project, name: string): boolean {
  return project.refs.has(branchRef(name)) || remoteBranch(project, fetchRemoteOf(project), name) !== undefined;
}

/** Where a new branch begins. It gets no upstream where that is unclear, so that `mail` and `sync` will ask. */
async function startFor(project: Project, name: string): Promise<{ start: string; upstream?: Upstream }> {
  const namesake = name.startsWith('-') ? undefined : remoteBranch(project, fetchRemoteOf(project), name);
  if (namesake) return { start: namesake.commit, upstream: namesake };
  const [{ upstream, branchpoint, head, commits }] = await Promise.all([
    readStack(project),
    requireNewName(project, name),
  ]);
  const where = project.head.branch ?? `the detached ${shortHash(head)}`;
  if (commits.length > 0)
    project.context.dialog.warn(`${name} starts without the ${counted(commits.length, 'commit')} pending on ${where}.`);
  return { start: branchpoint, upstream: (await otherStartingBranch(project, upstream)) ? undefined : upstream };
}

/** Switches to a branch, making it if need be. When it makes one, it leaves a journal entry open and returns true. */
export async function switchBranch(opened: Project, name: string): Promise<boolean> {
  const project = isKnown(opened, name) ? opened : await withBranchIfOnServer(opened, name);
  const meant = isKnown(project, name) ? undefined : await correctedName(project, name);
  if (meant) return switchBranch(project, meant);
  const { dialog, dryRun } = project.context;
  const report = (text: string): void => (dryRun ? undefined : dialog.say(text));
  if (project.refs.has(branchRef(name))) {
    if (project.head.branch) await switchTo(project.git, name);
    else {
      await recorded(project, { command: `change ${name}`, kind: 'checkout' }, () => switchTo(project.git, name));
      await mentionLeftCommit(project);
    }
    report(`On branch ${name}.`);
    return false;
  }

  const { start, upstream } = await startFor(project, name);
  openEntry(project, { command: `change ${name}`, refs: [branchRef(name)], kind: 'branch', start });
  await createBranch(project, name, start, upstream);
  if (upstream?.chosen) await rememberTarget(project, name, upstream.branch);
  report(`Created branch ${name}${upstream ? `, tracking ${upstreamName(upstream)}` : ''}.`);
  return true;
}
