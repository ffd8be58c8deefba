import { NotARepository } from '../../git/repository.ts';
import { type Checked, checkSubject } from '../../services/checking/check-subject.ts';
import type { MendedCommit } from '../../services/checking/fix.ts';
import type { Subject } from '../../services/checking/inspection.ts';
import { type CheckOptions, scopeOf, selectCommits } from '../../services/checking/scope.ts';
import { isProject, type Project, type Workspace } from '../../services/project/project.ts';
import { readStack } from '../../services/stack/stack.ts';

export type CheckTarget = Exclude<Subject, { kind: 'commits' }> | { kind: 'revision'; typed: string | undefined };

export interface CheckOutcome extends Checked {
  mendedCommits?: MendedCommit[];
  mendedFiles?: string[];
  mendedMessage?: string;
}

async function fixAndCheckCommits(
  opened: Project,
  typed: string | undefined,
  options: CheckOptions,
): Promise<CheckOutcome> {
  const [{ exclusively }, { fixCommits }] = await Promise.all([
    import('../../services/project/lock.ts'),
    import('../../services/checking/fix.ts'),
  ]);
  return exclusively(opened, async (before) => {
    const [stack, subject] = await Promise.all([readStack(before), selectCommits(before, typed)]);
    const { mended, commits, project } = await fixCommits(
      before,
      stack,
      await scopeOf(before, subject, options),
      subject.commits,
    );
    return { ...(await checkSubject(project, { ...subject, commits }, options)), mendedCommits: mended };
  });
}

/** `gcr check`. With `fix`, the report is of what is left afterwards. */
export async function check(
  workspace: Workspace,
  target: CheckTarget,
  options: CheckOptions & { fix?: boolean },
): Promise<CheckOutcome> {
  if (target.kind === 'revision') {
    if (!isProject(workspace)) throw new NotARepository();
    if (options.fix) return fixAndCheckCommits(workspace, target.typed, options);
    return checkSubject(workspace, await selectCommits(workspace, target.typed), options);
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
