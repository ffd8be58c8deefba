import { hasRevert } from '../../git/history.ts';
import type { Change } from '../../model/change.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { newChangeId } from '../../model/message.ts';
import { relandMessage } from '../../model/picked-message.ts';
import {
  fetchServerBranch,
  type Picked,
  pickOntoNewBranch,
  requireFreeBranch,
  requireWorthPicking,
} from '../../services/picking/pick.ts';
import { findSource } from '../../services/picking/source.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import type { Project } from '../../services/project/project.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { readPatchSet } from '../../services/server/relations.ts';
import { warnOfUnmailedAmends } from '../../services/server/unmailed-amends.ts';

async function warnOfOpenReland(project: Project, merged: Change): Promise<void> {
  const own = (await connectGerrit(project).findOwn().catch(ignoreFailure)) ?? [];
  const twin = own.find((each) =>
    (['project', 'branch', 'subject'] as const).every((key) => each[key] === merged[key]),
  );
  if (twin)
    project.context.dialog.warn(
      `change ${twin.number} is open with the same subject; if that is the reland, run 'gcr undo'.`,
    );
}

export function reland(context: Context, typed: string, name: string | undefined): Promise<Picked | undefined> {
  return exclusively(context, async (project) => {
    const change = await findSource(project, typed, 'reland');
    const { number, status } = change;
    if (status !== 'merged') {
      throw new GcrError(`change ${number} is ${status}, and only a merged one can be relanded`, {
        next: `Run 'gcr change ${number}' to work on it.`,
      });
    }
    const branch = name ?? `reland-${number}`;
    await requireFreeBranch(project, branch);
    const upstream = await fetchServerBranch(project, change.branch);
    const commit = await readPatchSet(project, change.current);
    const next = `If a revert of it is under review, run this again once that is merged. To build on it, run 'gcr change NAME'.`;
    await requireWorthPicking(project, commit, upstream, next);
    // Later edits of the same lines also leave the branch without the change's own.
    if (!(await hasRevert(project.git, commit.hash, upstream.commit)))
      context.dialog.warn(
        `no commit on ${change.branch} names ${shortHash(commit.hash)} as reverted; check that it was.`,
      );
    await warnOfUnmailedAmends(project, change, 'copies');
    await warnOfOpenReland(project, change);
    const called = project.conventions.profile === 'go' ? `CL ${number}` : `commit ${commit.hash.slice(0, 12)}`;
    const message = relandMessage(commit.message, { name: called, changeId: newChangeId() });
    return pickOntoNewBranch(project, { commit, message, upstream, branch, command: `reland ${number}` });
  });
}
