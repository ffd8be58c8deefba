import { GcrError } from '../../model/errors.ts';
import type { Finding } from '../../model/finding.ts';
import { counted } from '../../model/words.ts';
import { type Checked, checkSubject } from '../checking/check-subject.ts';
import type { MendedCommit } from '../checking/fix.ts';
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
}

export interface GateOptions extends CheckOptions {
  fix?: boolean;
}

export function checkSelection({ project, commits }: MailSelection, options: CheckOptions): Promise<Checked> {
  return checkSubject(project, { kind: 'commits', commits, pending: true }, options);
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
    options,
  );
  const { mended, commits, project } = await fixCommits(selection.project, selection.stack, scope, selection.commits);
  if (mended.length > 0) view.mends(mended);
  return { project, stack: await readStack(project, selection.stack.upstream), commits };
}

/** Regulars are asked only when the mail would stop anyway. */
export async function wantsFix(project: Project, { report }: Checked): Promise<boolean> {
  const { dialog, dryRun } = project.context;
  const fixable = report.findings.filter(({ fixable, severity }) => fixable && severity !== 'note');
  if (!dialog.canAsk || dryRun || fixable.length === 0) return false;
  if (!report.findings.some(({ severity }) => severity === 'error') && !(await isFirstTimer(project))) return false;
  return dialog.confirm(`Mend ${counted(fixable.length, 'finding')} now?`, true);
}

export async function requirePassing(
  project: Project,
  { report }: Checked,
  { items }: MailPlan,
  mailAnyway: boolean,
): Promise<void> {
  const ofSeverity = (wanted: string): Finding[] => report.findings.filter(({ severity }) => severity === wanted);
  const errors = ofSeverity('error');
  if (errors.length > 0) {
    const rules = [...new Set(errors.map(({ rule }) => rule))];
    // The server enforces these itself, so skipping them gains nothing.
    const skippable = rules.filter((rule) => !/^(?:cla|account)\//.test(rule));
    throw new GcrError(`nothing was mailed: the checks found ${counted(errors.length, 'error')}`, {
      next: [
        errors.some(({ fixable }) => fixable)
          ? "Run 'gcr check --fix', mend the rest, then 'gcr mail' again."
          : "Mend what is shown above, then run 'gcr mail' again.",
        ...(skippable.length > 0 ? [`If a rule is wrong here, run 'gcr mail --skip ${skippable.join(',')}'.`] : []),
      ],
    });
  }
  const { dialog } = project.context;
  const created = items
    .filter(({ action }) => action === 'new' || action === 'unknown')
    .map(({ commit }) => commit.hash);
  const warnings = ofSeverity('warning').filter(({ commit }) =>
    commit ? created.includes(commit) : created.length > 0,
  );
  // Remarks on the issue would otherwise be read only after the change has gone out.
  const hasRemarks = created.length > 0 && (report.remarks ?? []).length > 0;
  if (mailAnyway || !dialog.canAsk || (warnings.length === 0 && !hasRemarks) || !(await isFirstTimer(project))) return;
  const [question, next] =
    warnings.length > 0
      ? [`Create the change despite ${counted(warnings.length, 'warning')}?`, 'Mend the warnings']
      : ['Does the change fit what was said on the issue?', 'Amend it, or ask on the issue'];
  if (await dialog.confirm(question, true)) return;
  throw new GcrError('nothing was mailed', { next: `${next}, then run 'gcr mail' again.` });
}
