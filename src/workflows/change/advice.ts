import { readCommit } from '../../git/commits.ts';
import { reasonOf } from '../../model/errors.ts';
import type { Report } from '../../model/finding.ts';
import { runChecks } from '../../services/checking/run-checks.ts';
import { scopeOf } from '../../services/checking/scope.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';

/** The message findings for a commit that was just made. It is made, so a failure here is only a warning. */
export async function adviseOnMessage(context: Context, hash: string): Promise<Report | undefined> {
  try {
    const project = await openProject(context);
    const commits = [await readCommit(project.git, hash)];
    return await runChecks(await scopeOf(project, { kind: 'commits', commits, pending: true }, { only: ['message'] }));
  } catch (error) {
    context.dialog.warn(`the message was not checked: ${reasonOf(error)}`);
    return undefined;
  }
}
