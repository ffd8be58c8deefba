import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { allChangeIds, changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import { changeFor, isUploaded } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { readStandings, refuseToOverwrite, type Standing } from '../server/relations.ts';
import type { CommitEdit } from '../stack/rewrite.ts';
import type { Stack } from '../stack/stack.ts';
import { confirmUploadToOthers, othersChanges, refuseAmbiguousIds, refuseClosedChanges } from './identity.ts';

export interface PlanOptions {
  overwrite?: boolean;
  allowOthers?: boolean;
}

export interface MailItem {
  commit: Commit;
  change: Change | undefined;
  /** The change belongs to someone else. */
  theirs: boolean;
  /** 'unknown' when the server could not be asked. */
  action: 'new' | 'update' | 'unchanged' | 'unknown';
}

export interface MailPlan {
  items: MailItem[];
  /** Commits that need an id, or a hash that Gerrit has not seen. */
  edits: Map<string, CommitEdit>;
}

/** Gerrit takes no commit twice. Counting the patch sets keeps the date, and so the hash, apart within one second. */
export function afresh(patchSetCount: number): CommitEdit {
  return { env: { GIT_COMMITTER_DATE: `@${Math.floor(Date.now() / 1000) + patchSetCount} +0000` } };
}

/** An older patch set. Under the top commit, one that the server has only rebased since is best left as it is. */
function isOutdated({ commit, change, known, foreign }: Standing, isTop: boolean): boolean {
  const onlyRebased = known?.commit === commit.hash && foreign.length === 0;
  return isUploaded(commit, change) && change.current.commit !== commit.hash && (isTop || !onlyRebased);
}

async function guardUpdates(
  project: Project,
  updated: Standing[],
  others: Change[],
  options: PlanOptions,
): Promise<void> {
  if (!options.overwrite) await refuseToOverwrite(project, updated, 'gcr mail --overwrite');
  if (!options.allowOthers) await confirmUploadToOthers(project, others);
}

/** Decides what mailing `commits` means, and refuses what must not happen. `answer` is text when the server gave none. */
export async function planMail(
  project: Project,
  stack: Stack,
  commits: Commit[],
  answer: Change[] | string,
  options: PlanOptions,
): Promise<MailPlan> {
  const { branch } = stack.upstream;
  const known = typeof answer === 'string' ? [] : answer;
  const firstTime = typeof answer === 'string' ? 'unknown' : 'new';
  refuseAmbiguousIds(commits, known);
  refuseClosedChanges(commits, known, branch);
  const standings = await readStandings(project, stack, commits, known);
  const others = await othersChanges(
    project,
    standings.map(({ change }) => change),
  );

  const plan: MailPlan = { items: [], edits: new Map() };
  let restacked = false;
  for (const commit of commits) {
    const change = changeFor(commit, known, branch);
    const standing = standings.find((candidate) => candidate.commit === commit);
    const id = changeIdOf(commit.message) ?? allChangeIds(commit.message)[0] ?? newChangeId();
    if (!changeIdOf(commit.message)) plan.edits.set(commit.hash, { message: withChangeId(commit.message, id) });
    else if (standing && !others.includes(standing.change) && isOutdated(standing, commit === commits.at(-1)))
      plan.edits.set(commit.hash, afresh(standing.change.patchSets.length));
    restacked ||= plan.edits.has(commit.hash);
    const current = change ?? known.find((candidate) => candidate.changeId === id && candidate.branch === branch);
    const unchanged = !restacked && isUploaded(commit, change);
    const upload = current ? 'update' : firstTime;
    plan.items.push({
      commit,
      change: current,
      theirs: others.some((other) => other === change),
      action: unchanged ? 'unchanged' : upload,
    });
  }

  const isUpdated = (change: Change): boolean =>
    plan.items.some((item) => item.change === change && item.action === 'update');
  const updated = standings.filter(({ change }) => isUpdated(change));
  await guardUpdates(project, updated, others.filter(isUpdated), options);
  return plan;
}
