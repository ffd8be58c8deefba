import { validateSettings } from '../../gerrit/push-options.ts';
import { inBackground } from '../../model/lazy.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import { AbandonedBelow } from '../../services/mailing/identity.ts';
import { type MailOptions, type MailOutcome, mailProject } from '../../services/mailing/mailing.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';

async function mailOrDrop(
  project: Project,
  revision: string | undefined,
  options: MailOptions,
  view: GateView,
): Promise<MailOutcome> {
  const { context } = project;
  try {
    return await mailProject(project, revision, options, view);
  } catch (error) {
    // Any other name for the commit would not outlive the rebase.
    const mayOffer = context.dialog.canAsk && !context.dryRun && (revision ?? 'HEAD') === 'HEAD';
    if (!(error instanceof AbandonedBelow && mayOffer)) throw error;
    const { number, subject } = error.change;
    context.dialog.say(`Change ${number}, "${subject}", lies below yours and was abandoned.`);
    if (!(await context.dialog.confirm('Drop it from this branch, and mail the rest?', true))) throw error;
    const { syncProject } = await import('../../services/syncing/syncing.ts');
    await syncProject(await openProject(context), { drop: [String(number)] });
    context.dialog.say(`Dropped change ${number}; 'gcr undo' brings it back.`);
    return mailOrDrop(await openProject(context), revision, options, view);
  }
}

export function mail(
  context: Context,
  revision: string | undefined,
  options: MailOptions,
  view: GateView,
): Promise<MailOutcome> {
  validateSettings(options.settings, options.pushOptions);
  const mailing = exclusively(context, (project) => mailOrDrop(project, revision, options, view), { publishes: true });
  // The rules load while git answers the first questions.
  if (options.verify) inBackground(import('../../services/mailing/gate.ts'));
  return mailing;
}
