import { branchRef } from '../../git/refs.ts';
import { switchTo } from '../../git/switching.ts';
import { openEntry, recorded } from '../../journal/journal.ts';
import { shortHash } from '../../model/commit.ts';
import { counted } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { rememberTarget } from '../../services/server/target.ts';
import { createBranch, mentionLeftCommit, requireNewName } from '../../services/stack/new-branch.ts';
import { readStack } from '../../services/stack/stack.ts';
import { fetchRemoteOf, remoteBranch, upstreamName } from '../../services/stack/upstream.ts';
import { correctedName, withBranchIfOnServer } from './branch-name.ts';

function isKnown(project: Project, name: string): boolean {
  return project.refs.has(branchRef(name)) || remoteBranch(project, fetchRemoteOf(project), name) !== undefined;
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
      mentionLeftCommit(project);
    }
    report(`On branch ${name}.`);
    return false;
  }

  let upstream = name.startsWith('-') ? undefined : remoteBranch(project, fetchRemoteOf(project), name);
  let start = upstream?.commit;
  if (!upstream || !start) {
    const [stack] = await Promise.all([readStack(project), requireNewName(project, name)]);
    [upstream, start] = [stack.upstream, stack.branchpoint];
    const where = project.head.branch ?? `the detached ${shortHash(stack.head)}`;
    if (stack.commits.length > 0)
      dialog.warn(`${name} starts without the ${counted(stack.commits.length, 'commit')} pending on ${where}.`);
  }
  openEntry(project, { command: `change ${name}`, refs: [branchRef(name)], kind: 'branch', start });
  await createBranch(project, name, start, upstream);
  if (upstream.chosen) await rememberTarget(project, name, upstream.branch);
  report(`Created branch ${name}, tracking ${upstreamName(upstream)}.`);
  return true;
}
