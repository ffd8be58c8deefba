import { removeConfigSection, setLocalConfig } from '../../git/config.ts';
import { branchRef, isValidBranchName } from '../../git/refs.ts';
import { switchTo, switchToNew } from '../../git/switching.ts';
import { openEntry, recorded } from '../../journal/journal.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { counted } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { readStack } from '../../services/stack/stack.ts';
import { fetchRemoteOf, remoteBranch, type Upstream, upstreamName } from '../../services/stack/upstream.ts';

/** The upstream is set first, so that a killed gcr never leaves the branch tracking the wrong one. */
async function createBranch(project: Project, name: string, start: string, upstream: Upstream): Promise<void> {
  const { git } = project;
  await setLocalConfig(git, `branch.${name}.remote`, upstream.remote);
  await setLocalConfig(git, `branch.${name}.merge`, branchRef(upstream.branch));
  try {
    await switchToNew(git, name, start);
  } catch (error) {
    await removeConfigSection(git, `branch.${name}`);
    throw error;
  }
}

async function requireNewName(project: Project, name: string): Promise<void> {
  if (!(await isValidBranchName(project.git, name))) {
    throw new GcrError(`'${name}' cannot be a branch name`, { next: "Choose one such as 'fix-timeout'." });
  }
  if (name.includes('.')) {
    throw new GcrError(`there is no branch '${name}', and a new one may not have a dot in its name`, {
      why: "Names with dots are kept for the server's branches and for .mailed tags.",
      next: "Run 'git fetch' if the server has it; otherwise choose another name.",
    });
  }
}

/** Switches to a branch, making it if need be. When it makes one, it leaves a journal entry open and returns true. */
export async function switchBranch(project: Project, name: string): Promise<boolean> {
  const { dialog, dryRun } = project.context;
  const report = (text: string): void => (dryRun ? undefined : dialog.say(text));
  if (project.refs.has(branchRef(name))) {
    if (project.head.branch) await switchTo(project.git, name);
    else {
      await recorded(project, { command: `change ${name}`, kind: 'checkout' }, () => switchTo(project.git, name));
      report(`Left the detached commit ${shortHash(project.head.commit ?? '')}; 'gcr undo' goes back to it.`);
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
  report(`Created branch ${name}, tracking ${upstreamName(upstream)}.`);
  return true;
}
