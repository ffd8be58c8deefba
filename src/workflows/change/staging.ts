// Settles which edits a commit takes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stageFiles, stageTracked } from '../../git/staging.ts';
import { staleSubmodules } from '../../git/stale-submodules.ts';
import { readStatus } from '../../git/status.ts';
import { GcrError } from '../../model/errors.ts';
import { counted, listed } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';

/**
 * -a would roll back a submodule that was not updated after a sync. If there is one, everything else is staged here.
 * Returns whether -a is still to be done.
 */
export async function passOverStaleSubmodules(project: Project): Promise<boolean> {
  const stale = existsSync(join(project.root, '.gitmodules')) ? await staleSubmodules(project) : [];
  if (stale.length === 0) return true;
  for (const path of stale) {
    project.context.dialog.warn(
      `the submodule ${path} is at an older commit than the branch has, so it is left out. Run 'git submodule update', or 'git add ${path}' to roll it back.`,
    );
  }
  await stageTracked(project.git, stale);
  return false;
}

/** For a new commit with nothing staged: offers to stage what there is, and refuses if that leaves it empty. */
export async function offerToStage(project: Project): Promise<void> {
  const { git, context } = project;
  const { dialog } = context;
  const [status, stale] = await Promise.all([readStatus(git, { untracked: true }), staleSubmodules(project)]);
  const edited = status.unstaged.filter((path) => !stale.includes(path));
  const { untracked } = status;
  // A script may open a change with its message and amend the edits in later. No edit can have been forgotten.
  if (!dialog.canAsk && edited.length + untracked.length === 0)
    return dialog.warn('there are no edits, so the change starts empty.');
  const wants = async (paths: string[], kind: string, byDefault: boolean): Promise<boolean> => {
    if (paths.length === 0 || !(dialog.canAsk || context.assumeDefaults)) return false;
    if (dialog.canAsk) dialog.say(listed(paths.map((path) => `  ${path}`)));
    return dialog.confirm(`Stage ${counted(paths.length, kind)}?`, byDefault);
  };
  if (dialog.canAsk && edited.length + untracked.length > 0) dialog.say('Nothing is staged yet.');
  const chosen = [
    ...((await wants(edited, 'edited file', true)) ? edited : []),
    ...((await wants(untracked, 'new file', false)) ? untracked : []),
  ];
  if (chosen.length > 0) return stageFiles(git, chosen);
  throw new GcrError('nothing is staged, so nothing was committed', {
    why:
      listed([...edited.map((path) => `edited  ${path}`), ...untracked.map((path) => `new     ${path}`)]) || undefined,
    next: [
      edited.length > 0
        ? "Run 'gcr change -a' to take the edited files, or choose with 'git add FILE'."
        : "Stage your edits with 'git add FILE', then run 'gcr change'.",
      'For a change with no edits, add --allow-empty.',
    ],
  });
}
