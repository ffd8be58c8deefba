import { findCommit } from '../../git/commits.ts';
import { removeConfigSection, setLocalConfig } from '../../git/config.ts';
import { listCommitsIn } from '../../git/history.ts';
import { branchRef, isValidBranchName } from '../../git/refs.ts';
import { switchToNew } from '../../git/switching.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { allRecords } from '../server/records.ts';
import type { Upstream } from './upstream.ts';

export async function requireNewName(project: Project, name: string): Promise<void> {
  if (!(await isValidBranchName(project.git, name))) {
    throw new GcrError(`'${name}' cannot be a branch name`, { next: "Choose one such as 'fix-timeout'." });
  }
  if (name.includes('.')) {
    throw new GcrError(`there is no branch '${name}', and a new one may not have a dot in its name`, {
      why: "Names with dots are kept for the server's branches and for .mailed tags.",
      next: 'Choose another name.',
    });
  }
}

/** No branch may lead back to a detached commit. */
export async function mentionLeftCommit(project: Project): Promise<void> {
  const { context, git, head, refs } = project;
  if (head.branch || !head.commit || context.dryRun) return;
  const tips = [...refs].filter(([name]) => /^refs\/(?:heads|remotes|tags)\//.test(name)).map(([, tip]) => `^${tip}`);
  if ((await listCommitsIn(git, [head.commit, ...tips])).size === 0) return;
  const hash = shortHash(head.commit);
  if (!allRecords(project).some(({ base }) => base === head.commit))
    context.dialog.warn(
      `left the detached commit ${hash}, which is on no branch and was not mailed from here; 'gcr undo' goes back to it.`,
    );
  else context.dialog.say(`Left the detached commit ${hash}; 'gcr undo' goes back to it.`);
}

/** The upstream is set first, so that a killed gcr never leaves the branch tracking the wrong one. */
export async function createBranch(project: Project, name: string, start: string, upstream?: Upstream): Promise<void> {
  const { git } = project;
  if (upstream) {
    await setLocalConfig(git, `branch.${name}.remote`, upstream.remote);
    await setLocalConfig(git, `branch.${name}.merge`, branchRef(upstream.branch));
  }
  try {
    await switchToNew(git, name, start);
  } catch (error) {
    // A post-checkout hook fails after the branch is made.
    if (upstream && !(await findCommit(git, branchRef(name)))) await removeConfigSection(git, `branch.${name}`);
    throw error;
  }
  if (project.head.commit !== start) await mentionLeftCommit(project);
}
