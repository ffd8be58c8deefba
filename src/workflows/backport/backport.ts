import { hasRevert } from '../../git/history.ts';
import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { parseIssueRef, spellIssue } from '../../model/issue-ref.ts';
import { backportMessage, closesAnIssue } from '../../model/picked-message.ts';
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
import { fetchRemoteOf, remoteBranch } from '../../services/stack/upstream.ts';

export interface BackportOptions {
  issue?: string;
  name?: string;
}

async function refuseSecondBackport(project: Project, change: Change, branch: string): Promise<void> {
  if (change.branch === branch) {
    throw new GcrError(`change ${change.number} is for ${branch} itself`, {
      next: `Name another branch or, if it was reverted, run 'gcr reland ${change.number}'.`,
    });
  }
  const twin = (await connectGerrit(project).findChanges([change.changeId])).find((each) => each.branch === branch);
  if (!twin) return;
  const next = {
    open: `Run 'gcr change ${twin.number}' to work on it.`,
    merged: `If it was reverted, run 'gcr reland ${twin.number}'.`,
    abandoned: `Run 'gcr change ${twin.number}' to work on it; its owner can restore it.`,
  }[twin.status];
  throw new GcrError(`change ${twin.number} is that backport already, and is ${twin.status}`, { why: twin.url, next });
}

function spelled({ conventions: { issueRepo, ownTracker } }: Project, typed: string): string {
  if (!issueRepo && /^#?\d+$/.test(typed)) return `#${typed.replace('#', '')}`;
  return spellIssue(parseIssueRef(typed, issueRepo), ownTracker ? issueRepo : undefined);
}

async function askForIssue(project: Project): Promise<string | undefined> {
  const { dialog } = project.context;
  const typed = dialog.canAsk ? (await dialog.input('Number of the backport issue (Enter for none)')).trim() : '';
  if (typed) return spelled(project, typed);
  dialog.warn("a backport fixes an issue of its own; add its 'Fixes' line with 'gcr reword'.");
  return undefined;
}

/** As far as the clone has fetched the change's branch. */
async function warnIfReverted(project: Project, { number, branch, status, current }: Change): Promise<void> {
  const tip = status === 'merged' && remoteBranch(project, fetchRemoteOf(project), branch)?.commit;
  if (tip && (await hasRevert(project.git, current.commit, tip)))
    project.context.dialog.warn(`change ${number} has been reverted on ${branch}.`);
}

export function backport(
  context: Context,
  typedBranch: string,
  typedChange: string | undefined,
  options: BackportOptions,
): Promise<Picked | undefined> {
  return exclusively(context, async (project) => {
    const remote = `${fetchRemoteOf(project)}/`;
    const target = typedBranch.startsWith(remote) ? typedBranch.slice(remote.length) : typedBranch;
    const given = options.issue === undefined ? undefined : spelled(project, options.issue);
    const upstream = await fetchServerBranch(project, target);
    const change = await findSource(project, typedChange, `backport ${target}`);
    await refuseSecondBackport(project, change, target);
    const branch =
      options.name ?? `backport-${change.number}-${target.replace(/^release-branch\./, '').replace(/\W/g, '-')}`;
    await requireFreeBranch(project, branch);
    const commit = await readPatchSet(project, change.current);
    await requireWorthPicking(
      project,
      commit,
      upstream,
      'No backport is needed there. If you meant another branch, name that.',
    );

    const isMerged = change.status === 'merged';
    if (!isMerged)
      context.dialog.warn(
        `change ${change.number} is ${change.status}; this copies its patch set ${change.current.number}.`,
      );
    await warnIfReverted(project, change);
    await warnOfUnmailedAmends(project, change, 'copies');
    const hasOwnIssue = project.conventions.isGo && target.startsWith('release-branch.');
    const issue = given ?? (hasOwnIssue && closesAnIssue(commit.message) ? await askForIssue(project) : undefined);
    const origin = isMerged ? commit.hash : undefined;
    const message = backportMessage(commit.message, { branch: target, origin, issue, hasOwnIssue });
    const command = `backport ${target} ${change.number}`;
    return pickOntoNewBranch(project, { commit, message, upstream, branch, command });
  });
}
