import { GcrError } from '../../model/errors.ts';
import { type Finding, isRewrite } from '../../model/finding.ts';
import { counted } from '../../model/words.ts';
import { type Checked, checkSubject } from '../checking/check-subject.ts';
import type { MendedCommit } from '../checking/fix.ts';
import { rememberNotes, withoutReadNotes } from '../checking/notes.ts';
import { isOwnWork } from '../checking/opt-in.ts';
import { offerRewrites } from '../checking/rewrite-offer.ts';
import { type CheckOptions, scopeOf } from '../checking/scope.ts';
import { isFirstTimer } from '../project/first-time.ts';
import type { Project } from '../project/project.ts';
import { readStack } from '../stack/stack.ts';
import type { MailPlan } from './plan.ts';
import type { MailSelection } from './select.ts';

/** How `mail` shows things before it asks about them. */
export interface GateView {
  findings(checked: Checked, project: Project): void;
  mends(mended: MendedCommit[]): void;
  proposal(mended: MendedCommit[]): void;
}

export interface GateOptions extends CheckOptions {
  fix?: boolean;
}

export function checkSelection({ project, commits }: MailSelection, options: CheckOptions): Promise<Checked> {
  return checkSubject(project, { kind: 'commits', commits, pending: true }, { ...options, guarded: true });
}

/** Findings in commits that the server already has would not be sent again, so they are no reason to stop. */
export function aboutUploads(checked: Checked, { items }: MailPlan): Checked {
  const unchanged = new Set(items.filter(({ action }) => action === 'unchanged').map(({ commit }) => commit.hash));
  const findings = checked.report.findings.filter(({ commit }) => !commit || !unchanged.has(commit));
  return { ...checked, report: { ...checked.report, findings } };
}

export async function mendSelection(
  selection: MailSelection,
  options: CheckOptions,
  view: GateView,
): Promise<MailSelection> {
  const { fixCommits } = await import('../checking/fix.ts');
  const scope = await scopeOf(
    selection.project,
    { kind: 'commits', commits: selection.commits, pending: true },
    { ...options, guarded: true },
  );
  const { mended, commits, project } = await fixCommits(selection.project, selection.stack, scope, selection.commits);
  if (mended.length > 0) view.mends(mended);
  return { project, stack: await readStack(project, selection.stack.upstream), commits };
}

/** Regulars are asked only when the mail would stop anyway. */
async function wantsFix(project: Project, { report }: Checked): Promise<boolean> {
  const { dialog, dryRun } = project.context;
  const fixable = report.findings.filter(({ fixable, severity }) => fixable && severity !== 'note');
  if (!dialog.canAsk || dryRun || fixable.length === 0) return false;
  if (!report.findings.some(({ severity }) => severity === 'error') && !(await isFirstTimer(project))) return false;
  return dialog.confirm(`Mend ${counted(fixable.length, 'finding')} now?`, true);
}

/** Nobody's code runs unasked, so a first-timer is asked, about their own work, before it first goes out. */
async function wantsTests(
  { project, commits }: MailSelection,
  { report }: Checked,
  { items }: MailPlan,
  options: GateOptions,
): Promise<boolean> {
  const { dialog, dryRun } = project.context;
  const isSettled =
    options.test !== undefined || project.settings.get('test')?.fromUser || options.skip?.includes('build/test');
  const builds = report.checks.some(({ id, status }) => id === 'build' && (status === 'passed' || status === 'warned'));
  const wouldGo =
    items.some(({ action }) => action === 'new' || action === 'unknown') &&
    report.findings.every(({ severity }) => severity !== 'error');
  if (!dialog.canAsk || dryRun || isSettled || !builds || !wouldGo) return false;
  if (!(await isFirstTimer(project)) || !(await isOwnWork(project, { kind: 'commits', commits, pending: true })))
    return false;
  dialog.say("gcr can run the tests and generators of the packages that you changed. That runs the repository's code.");
  return dialog.confirm('Run them before mailing?', true);
}

/** What `mail` shows and asks between its rounds of checking. Each question is put once. */
export class Offers<Options extends GateOptions & { force?: boolean }> {
  private readonly made = new Set<string>();
  private readonly warned = new Set<string>();

  /** Whether any round showed remarks from the issue. Later ones count them as read. */
  showedRemarks = false;

  constructor(private readonly view: GateView) {}

  /** Errors are shown in every round, since they are what is left to do. */
  show(project: Project, checked: Checked): void {
    const { report, ...rest } = withoutReadNotes(project, checked);
    const keyOf = ({ rule, path, message }: Finding): string => [rule, path, message].join('\0');
    const findings = report.findings.filter((one) => one.severity === 'error' || !this.warned.has(keyOf(one)));
    for (const finding of findings) this.warned.add(keyOf(finding));
    this.view.findings({ ...rest, report: { ...report, findings } }, project);
    this.showedRemarks ||= (report.remarks ?? []).length > 0;
    if (checked.showNotes) rememberNotes(project, checked);
  }

  private isNew(offer: string): boolean {
    return !this.made.has(offer) && Boolean(this.made.add(offer));
  }

  /** What to check in another round. Undefined when the user took up no offer. */
  async make(
    selection: MailSelection,
    checked: Checked,
    plan: MailPlan,
    options: Options,
  ): Promise<[MailSelection, Options] | undefined> {
    const { project, commits, stack } = selection;
    if (!options.fix && this.isNew('fix') && (await wantsFix(project, checked)))
      return [await mendSelection(selection, options, this.view), options];
    const rewritten =
      this.isNew('rewrite') && (await offerRewrites(project, commits, checked.report, options, this.view.proposal));
    if (rewritten) return [{ ...rewritten, stack: await readStack(rewritten.project, stack.upstream) }, options];
    if (!options.force && this.isNew('tests') && (await wantsTests(selection, checked, plan, options)))
      return [selection, { ...options, test: true, generate: true }];
    return undefined;
  }
}

function failedChecks(errors: Finding[]): GcrError {
  const mendable = errors.filter((error) => error.fixable || isRewrite(error));
  const fix = `gcr check --fix${errors.some(isRewrite) ? ' --unsafe' : ''}`;
  // The server enforces these itself, so skipping them gains nothing.
  const skippable = [...new Set(errors.map(({ rule }) => rule))].filter((rule) => !/^(?:cla|account)\//.test(rule));
  return new GcrError(`nothing was mailed: the checks found ${counted(errors.length, 'error')}`, {
    next: [
      mendable.length > 0
        ? `Run '${fix}', ${mendable.length < errors.length ? 'mend the rest, ' : ''}then 'gcr mail' again.`
        : "Mend what is shown above, then run 'gcr mail' again.",
      ...(skippable.length > 0 ? [`If a rule is wrong here, run 'gcr mail --skip ${skippable.join(',')}'.`] : []),
    ],
  });
}

export async function requirePassing(
  project: Project,
  { report }: Checked,
  { items }: MailPlan,
  { mailAnyway, showedRemarks }: { mailAnyway: boolean; showedRemarks: boolean },
): Promise<void> {
  const ofSeverity = (wanted: string): Finding[] => report.findings.filter(({ severity }) => severity === wanted);
  const errors = ofSeverity('error');
  if (errors.length > 0) throw failedChecks(errors);
  const { dialog } = project.context;
  const created = items
    .filter(({ action }) => action === 'new' || action === 'unknown')
    .map(({ commit }) => commit.hash);
  const warnings = ofSeverity('warning').filter(({ commit }) =>
    commit ? created.includes(commit) : created.length > 0,
  );
  // Remarks on the issue would otherwise be read only after the change has gone out.
  const hasRemarks = created.length > 0 && showedRemarks;
  if (mailAnyway || !dialog.canAsk || (warnings.length === 0 && !hasRemarks) || !(await isFirstTimer(project))) return;
  const [question, next] =
    warnings.length > 0
      ? [`Create the change despite ${counted(warnings.length, 'warning')}?`, 'Mend the warnings']
      : ['Does the change fit what was said on the issue?', 'Amend it, or ask on the issue'];
  if (await dialog.confirm(question, true)) return;
  throw new GcrError('nothing was mailed', { next: `${next}, then run 'gcr mail' again.` });
}
