import { NotARepository } from '../../git/repository.ts';
import type { Commit } from '../../model/commit.ts';
import type { Report } from '../../model/finding.ts';
import { isProject, type Project, type Surroundings } from '../project.ts';
import { readStack } from '../stack.ts';
import type { MendedCommit } from './fix.ts';
import type { Subject } from './inspection.ts';
import { runChecks } from './run-checks.ts';
import { type CheckOptions, scopeOf, selectCommits } from './scope.ts';

export type CheckTarget = Exclude<Subject, { kind: 'commits' }> | { kind: 'revision'; typed: string | undefined };

export interface Checked {
  report: Report;
  commits: Commit[];
  /** Whether notes are worth showing to this user. */
  showNotes: boolean;
}

export interface CheckOutcome extends Checked {
  mendedCommits?: MendedCommit[];
  mendedFiles?: string[];
  mendedMessage?: string;
}

export async function checkSubject(
  surroundings: Surroundings,
  subject: Subject,
  options: CheckOptions,
): Promise<Checked> {
  const report = await runChecks(scopeOf(surroundings, subject, options));
  const hasNotes = report.findings.some(({ severity }) => severity === 'note');
  const isNew = async (): Promise<boolean> => (await import('../first-time.ts')).isFirstTimer(surroundings);
  // Whole files are mostly other people's code, so their notes are not a newcomer's to learn from.
  const showNotes = surroundings.context.verbosity > 0 || (hasNotes && subject.kind !== 'files' && (await isNew()));
  return { report, commits: subject.kind === 'commits' ? subject.commits : [], showNotes };
}

async function fixAndCheckCommits(
  opened: Project,
  typed: string | undefined,
  options: CheckOptions,
): Promise<CheckOutcome> {
  const [{ exclusively }, { fixCommits }] = await Promise.all([import('../exclusive.ts'), import('./fix.ts')]);
  return exclusively(opened, async (before) => {
    const [stack, subject] = await Promise.all([readStack(before), selectCommits(before, typed)]);
    const { mended, commits, project } = await fixCommits(
      before,
      stack,
      scopeOf(before, subject, options),
      subject.commits,
    );
    return { ...(await checkSubject(project, { ...subject, commits }, options)), mendedCommits: mended };
  });
}

/** `gcr check`. With `fix`, the report is of what is left afterwards. */
export async function check(
  surroundings: Surroundings,
  target: CheckTarget,
  options: CheckOptions & { fix?: boolean },
): Promise<CheckOutcome> {
  if (target.kind === 'revision') {
    if (!isProject(surroundings)) throw new NotARepository();
    if (options.fix) return fixAndCheckCommits(surroundings, target.typed, options);
    return checkSubject(surroundings, await selectCommits(surroundings, target.typed), options);
  }
  if (!options.fix) return checkSubject(surroundings, target, options);
  const { fixFiles, fixMessage } = await import('./fix.ts');
  const scope = scopeOf(surroundings, target, options);
  if (target.kind === 'files') {
    const mendedFiles = await fixFiles(scope);
    return { ...(await checkSubject(surroundings, target, options)), mendedFiles };
  }
  const text = await fixMessage(scope, target.text);
  return { ...(await checkSubject(surroundings, { ...target, text }, options)), mendedMessage: text };
}
