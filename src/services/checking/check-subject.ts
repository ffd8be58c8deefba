import type { Commit } from '../../model/commit.ts';
import type { Report } from '../../model/finding.ts';
import type { Workspace } from '../project/project.ts';
import type { Subject } from './inspection.ts';
import { runChecks } from './run-checks.ts';
import { type CheckOptions, scopeOf } from './scope.ts';

export interface Checked {
  report: Report;
  commits: Commit[];
  /** Whether notes are worth showing to this user. */
  showNotes: boolean;
}

export async function checkSubject(workspace: Workspace, subject: Subject, options: CheckOptions): Promise<Checked> {
  const report = await runChecks(await scopeOf(workspace, subject, options));
  const notes = report.findings.filter(({ severity }) => severity === 'note');
  const isAskedFor = workspace.context.verbosity > 0 || notes.some(({ rule }) => options.only?.includes(rule));
  const isNew = async (): Promise<boolean> => (await import('../project/first-time.ts')).isFirstTimer(workspace);
  // Whole files are mostly other people's code, so their notes are not a newcomer's to learn from.
  const showNotes = isAskedFor || (notes.length > 0 && subject.kind !== 'files' && (await isNew()));
  return { report, commits: subject.kind === 'commits' ? subject.commits : [], showNotes };
}
