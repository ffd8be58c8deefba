import { findCommit } from '../../git/commits.ts';
import { removeConfigSection, setLocalConfig } from '../../git/config.ts';
import { branchRef, isValidBranchName } from '../../git/refs.ts';
import { switchToNew } from '../../git/switching.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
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

/** No branch leads back to a detached commit. */
export function mentionLeftCommit({ context, head }: Project): void {
  if (head.branch || !head.commit || context.dryRun) return;
  context.dialog.say(`Left the detached commit ${shortHash(head.commit)}; 'gcr undo' goes back to it.`);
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
  if (project.head.commit !== start) mentionLeftCommit(project);
}
