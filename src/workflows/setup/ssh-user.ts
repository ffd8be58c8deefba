import type { AccountStatus } from '../../gerrit/account-status.ts';
import { SignInError } from '../../gerrit/errors.ts';
import { setConfig } from '../../git/setup.ts';
import { usageError } from '../../model/errors.ts';
import type { Project } from '../../services/project/project.ts';
import { report } from './step.ts';

/** Only .gitreview's server is reached under a name that no remote's URL holds. */
function usesGitreview({ remote }: Project): boolean {
  const bySsh = remote?.bySsh ?? remote;
  return bySsh !== undefined && bySsh.name === bySsh.configuredUrl && bySsh.name.startsWith('ssh:');
}

export async function setSshUser(project: Project, name: string): Promise<void> {
  if (!usesGitreview(project)) {
    throw usageError(
      '--username and --password-stdin go together',
      "Run 'gcr setup --username NAME --password-stdin < FILE', or 'gcr setup' to be asked.",
    );
  }
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.+@-]*$/u.test(name)) throw usageError(`'${name.slice(0, 80)}' is not a user name`);
  await setConfig(project.git, 'local', 'gitreview.username', name);
  report(project, `gitreview.username is now ${name} in this repository.`);
}

/** ssh signs in under the login name, which is seldom the one on Gerrit. True when there is a new one to try. */
export async function offerSshUser(project: Project, { via, self }: AccountStatus): Promise<boolean> {
  const { dialog } = project.context;
  if (via !== 'ssh' || !(self instanceof SignInError) || !usesGitreview(project)) return false;
  const name = (await dialog.input('Your user name on Gerrit (Enter to skip):', '')).trim();
  if (name) await setSshUser(project, name);
  return name !== '';
}
