// As with git-codereview, a commit that was amended or rebased since its mail is uploaded first.
import type { Change } from '../../model/change.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import type { Project } from '../../services/project/project.ts';
import { readViewer } from '../../services/review/situations.ts';
import type { Upload } from './plan.ts';

/** An upload can cost the change its votes, so it is not made for a submit that would be refused. */
async function requireRightToSubmit(project: Project, change: Change): Promise<void> {
  const { rights } = await readViewer(project, [change]);
  if (rights?.get(change.number)?.maySubmit !== false) return;
  throw new GcrError(`you may not submit change ${change.number}`, {
    why: 'A maintainer does that. Your commit differs from the patch set that is approved.',
    next: "Run 'gcr diff' to see how, and 'gcr mail' if they should have it.",
  });
}

export async function uploadFirst(
  project: Project,
  { commit, change }: Upload,
  view: GateView,
  ignoreMarker?: boolean,
): Promise<void> {
  await requireRightToSubmit(project, change);
  project.context.dialog.say(`${shortHash(commit.hash)} is not yet on the server, so it is mailed first.`);
  const settings = { reviewers: [], cc: [], hashtags: [], labels: [] };
  const options = { settings, pushOptions: [], allowedFiles: [], verify: true, ignoreMarker, beforeSubmit: true };
  const { mailProject } = await import('../../services/mailing/mailing.ts');
  const { changes, repliesSent } = await mailProject(project, commit.hash, options, view);
  const { dialog, dryRun } = project.context;
  if (dryRun) return;
  const below = changes.slice(0, -1).filter(({ action }) => action === 'update');
  for (const { number } of below) dialog.say(`Change ${number}, below it, got a patch set too.`);
  if (repliesSent) dialog.say('Your replies were sent.');
}
