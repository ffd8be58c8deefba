import type { ChangeSettings } from '../../gerrit/push-options.ts';
import type { Change } from '../../model/change.ts';
import { reasonOf } from '../../model/errors.ts';
import type { Report } from '../../model/finding.ts';
import { inBackground } from '../../model/lazy.ts';
import { allChangeIds } from '../../model/message.ts';
import { ensureHooks } from '../hooks/hooks.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { NotGerritError, SignInError } from '../server/connection.ts';
import { lookUpChanges, mayAskGerrit, withUnseenChanges } from '../server/look-up.ts';
import { hasAnyPromisedEdits } from '../server/reply-marks.ts';
import { settleTarget } from '../server/target.ts';
import { mentionAssumedUpstream } from '../stack/upstream.ts';
import { type Delivered, type Delivery, deliver } from './deliver.ts';
import type { GateOptions, GateView } from './gate.ts';
import { refuseMarkedCommits, refuseStagedEdits, refuseUnfinishedCommits, refuseUnwantedFiles } from './guards.ts';
import { mindingLateNews } from './late-news.ts';
import { connectingToMail, refuseGuessedRemote, signInToPush, wouldFailPush } from './open-push.ts';
import type { OpenThreads } from './open-threads.ts';
import { type MailPlan, type PlanOptions, planMail } from './plan.ts';
import { type MailSelection, type SelectOptions, selectToMail } from './select.ts';
import { warnOfStrandedPatchSets } from './stranded.ts';
import { confirmTakingBack } from './taking-back.ts';

export interface MailOptions extends PlanOptions, SelectOptions, GateOptions, Delivery {
  force?: boolean;
  branch?: string;
  allowedFiles: string[];
  beforeSubmit?: boolean;
}

export interface MailOutcome extends Delivered {
  /** The server branch. */
  target: string;
  /** Undefined when no check ran. */
  report: Report | undefined;
  openThreads: OpenThreads[];
}

/** The changes, or why the server could not be asked. */
async function askServer({ project, commits }: MailSelection): Promise<Change[] | string> {
  const ids = [...new Set(commits.flatMap(({ message }) => allChangeIds(message)))];
  await signInToPush(project);
  if (!mayAskGerrit(project)) {
    refuseGuessedRemote(project);
    return "gcr knows no address of Gerrit's API for this remote; 'git config gcr.gerrit URL' gives one";
  }
  try {
    return await withUnseenChanges(project, ids, await lookUpChanges(project, ids));
  } catch (error) {
    if (error instanceof NotGerritError) refuseGuessedRemote(project);
    if (error instanceof SignInError && wouldFailPush(project, error)) throw error;
    return reasonOf(error);
  }
}

async function withAddresses(project: Project, settings: ChangeSettings): Promise<ChangeSettings> {
  if ([...settings.reviewers, ...settings.cc].every((name) => name.includes('@'))) return settings;
  const { resolveReviewers } = await import('./reviewers.ts');
  const [reviewers = [], cc = []] = await resolveReviewers(project, [settings.reviewers, settings.cc]);
  return { ...settings, reviewers, cc };
}

async function withPromisedEdits(
  selection: MailSelection,
  answer: Promise<Change[] | string>,
  { verify }: MailOptions,
): Promise<MailSelection> {
  const { project } = selection;
  if (!project.context.dialog.canAsk || project.context.dryRun || !hasAnyPromisedEdits(project)) return selection;
  const changes = await answer;
  if (typeof changes === 'string') return selection;
  return (await import('./promised-edits.ts')).offerPromisedEdits(selection, changes, verify);
}

/** Runs the guards and the checks, side by side, and mends what the user wants mended. */
async function clearForMail(
  first: MailSelection,
  answer: Promise<Change[] | string>,
  nothingStaged: Promise<void>,
  options: MailOptions,
  view: GateView,
): Promise<[MailSelection, MailPlan, Report?]> {
  const gate = options.verify ? await import('./gate.ts') : undefined;
  let selection = gate && options.fix ? await gate.mendSelection(first, options, view) : first;
  const offers = gate && new gate.Offers<MailOptions>(view);
  for (let planOptions = options; ; ) {
    const { project, commits } = selection;
    const checking = gate && inBackground(gate.checkSelection(selection, planOptions));
    await Promise.all([nothingStaged, refuseUnwantedFiles(project, commits, options.allowedFiles)]);
    const plan = await planMail(selection, await answer, planOptions);
    if (!gate || !offers || !checking || plan.items.every(({ action }) => action === 'unchanged'))
      return [selection, plan];
    const checked = gate.aboutUploads(await checking, plan);
    offers.show(project, checked);
    const next = await offers.make(selection, checked, plan, planOptions);
    if (!next) {
      await gate.requirePassing(project, checked, plan, {
        mailAnyway: options.force ?? false,
        showedRemarks: offers.showedRemarks,
      });
      return [selection, plan, checked.report];
    }
    selection = next[0];
    planOptions = {
      ...next[1],
      allowOthers: options.allowOthers || plan.items.some(({ theirs, action }) => theirs && action === 'update'),
    };
  }
}

async function checkAndDeliver(
  opened: Project,
  revision: string | undefined,
  nothingStaged: Promise<void>,
  options: MailOptions,
  view: GateView,
): Promise<MailOutcome> {
  if (options.fold || options.fix || opened.context.dialog.canAsk) await nothingStaged;
  const first = await selectToMail(await settleTarget(opened, 'gcr mail', options.branch), revision, options);
  mentionAssumedUpstream(opened, first.stack.upstream);
  refuseUnfinishedCommits(first.stack, first.commits);
  if (!options.ignoreMarker) refuseMarkedCommits(first.commits);
  const askedAt = Date.now();
  const answer = inBackground(askServer(first));
  const addressed = inBackground(withAddresses(opened, options.settings));
  const ready = await withPromisedEdits(first, answer, options);
  const [selection, plan, report] = await clearForMail(ready, answer, nothingStaged, options, view);
  const settings = await addressed;
  await warnOfStrandedPatchSets(selection);
  if (!options.overwrite) await confirmTakingBack(selection.project, plan, options.beforeSubmit ?? false);

  const changes = await answer;
  const known =
    typeof changes === 'string'
      ? []
      : changes.filter(({ status, hasOpenThreads }) => status === 'open' && hasOpenThreads !== false);
  const counting =
    known.length > 0
      ? inBackground(import('./open-threads.ts').then(({ countOpenThreads }) => countOpenThreads(opened, known)))
      : [];
  const delivered = await mindingLateNews(opened, plan, askedAt, () =>
    deliver(selection, plan, { ...options, settings }),
  );
  const wentToGerrit = mayAskGerrit(opened) || delivered.changes.some(({ url }) => url !== undefined);
  if (typeof changes === 'string' && wentToGerrit) {
    opened.context.dialog.warn(
      `the overwrite guard could not run, except on changes that this clone has mailed before: ${changes}`,
    );
  }
  await ensureHooks(opened);
  return { ...delivered, target: selection.stack.upstream.branch, report, openThreads: await counting };
}

/** `gcr mail`, for a caller that holds the lock. */
export function mailProject(
  project: Project,
  revision: string | undefined,
  options: MailOptions,
  view: GateView,
): Promise<MailOutcome> {
  return connectingToMail(project, async () => {
    requireRemote(project);
    const nothingStaged = inBackground(refuseStagedEdits(project, options));
    // Its warnings must not come after another refusal, where they would read as the way on.
    return checkAndDeliver(project, revision, nothingStaged, options, view).finally(() =>
      nothingStaged.catch(() => {}),
    );
  });
}
