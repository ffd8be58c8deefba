import { validateSettings } from '../../gerrit/push-options.ts';
import { inBackground } from '../../model/lazy.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import { type MailOptions, type MailOutcome, mailProject } from '../../services/mailing/mailing.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';

export function mail(
  context: Context,
  revision: string | undefined,
  options: MailOptions,
  view: GateView,
): Promise<MailOutcome> {
  validateSettings(options.settings, options.pushOptions);
  const mailing = exclusively(context, (project) => mailProject(project, revision, options, view));
  // The rules load while git answers the first questions.
  if (options.verify) inBackground(import('../../services/mailing/gate.ts'));
  return mailing;
}
