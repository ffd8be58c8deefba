import { NotARepository } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { type Checked, checkSubject } from '../../services/checking/check-subject.ts';
import type { MendedCommit } from '../../services/checking/fix.ts';
import type { Commits, Subject } from '../../services/checking/inspection.ts';
import { type CheckOptions, scopeOf, selectCommits, warnOfRulesOff } from '../../services/checking/scope.ts';
import { isProject, type Project, type Workspace } from '../../services/project/project.ts';
import { readStack } from '../../services/stack/stack.ts';

export type CheckTarget =
  Exclude<Subject, { kind: 'commits' }> | { kind: 'revision'; typed: string | undefined } | { kind: 'worktree' };

export interface CheckOutcome extends Checked {
  mendedFiles?: { path: string; patch?: string }[];
  mendedMessage?: string;
  /** The edits in the work tree that the checked commit does not have. */
  leftOut?: { paths: string[]; someStaged: boolean };
}

/** How `--fix` shows its work on commits, which comes before any question. */
export interface FixView {
  mends(mended: MendedCommit[]): void;
  proposal(mended: MendedCommit[]): void;
}

async function checkCommits(project: Project, subject: Commits, options: CheckOptions): Promise<CheckOutcome> {
  const top = subject.commits.at(-1);
  const isCheckedOut = subject.pending && (!top || top.hash === project.head.commit);
  const [checked, status] = await Promise.all([
    checkSubject(project, subject, options),
    isCheckedOut ? readStatus(project.git) : undefined,
  ]);
  const { staged = [], unstaged = [] } = status ?? {};
  const paths = [...new Set([...staged, ...unstaged])];
  return { ...checked, leftOut: paths.length > 0 ? { paths, someStaged: staged.length > 0 } : undefined };
}

async function fixAndCheckCommits(
  opened: Project,
  typed: string | undefined,
  options: CheckOptions,
  view: FixView,
): Promise<CheckOutcome> {
  const [{ exclusively }, { fixCommits }, { offerRewrites }] = await Promise.all([
    import('../../services/project/lock.ts'),
    import('../../services/checking/fix.ts'),
    import('../../services/checking/rewrite-offer.ts'),
  ]);
  return exclusively(opened, async (before) => {
    const [stack, subject] = await Promise.all([readStack(before), selectCommits(before, typed)]);
    const scope = await scopeOf(before, subject, options);
    const { mended, commits, project } = await fixCommits(before, stack, scope, subject.commits);
    view.mends(mended);
    const outcome = await checkCommits(project, { ...subject, commits }, options);
    const rewritten = await offerRewrites(project, commits, outcome.report, options, view.proposal);
    return rewritten ? checkCommits(rewritten.project, { ...subject, commits: rewritten.commits }, options) : outcome;
  });
}

/** `gcr check`. With `fix`, the report is of what is left afterwards. */
export async function check(
  workspace: Workspace,
  target: CheckTarget,
  options: CheckOptions & { fix?: boolean },
  view: FixView,
): Promise<CheckOutcome> {
  await warnOfRulesOff(workspace, target.kind === 'files', options);
  if (target.kind === 'revision' || target.kind === 'worktree') {
    if (!isProject(workspace)) throw new NotARepository();
    if (target.kind === 'worktree') return (await import('./work-tree.ts')).checkWorkTree(workspace, options);
    if (options.fix) return fixAndCheckCommits(workspace, target.typed, options, view);
    return checkCommits(workspace, await selectCommits(workspace, target.typed), options);
  }
  if (!options.fix) return checkSubject(workspace, target, options);
  const { fixFiles, fixMessage } = await import('../../services/checking/fix.ts');
  const scope = await scopeOf(workspace, target, options);
  if (target.kind === 'files') {
    const mendedFiles = await fixFiles(scope);
    return { ...(await checkSubject(workspace, target, options)), mendedFiles };
  }
  const text = await fixMessage(scope, target.text);
  return { ...(await checkSubject(workspace, { ...target, text }, options)), mendedMessage: text };
}
