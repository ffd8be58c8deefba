import { afresh } from '../../git/trees.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { allChangeIds, changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import { changeIdsIn, isUploaded } from '../../model/pairing.ts';
import { type Relation, wouldOverwrite } from '../../model/relation.ts';
import { refuseSeveralIds } from '../server/ambiguous-ids.ts';
import { withUnseenChanges } from '../server/look-up.ts';
import { othersChanges } from '../server/own-account.ts';
import { refuseOtherBranch, refuseToOverwrite } from '../server/refusals.ts';
import { readRelations } from '../server/relations.ts';
import type { CommitEdit } from '../stack/rewrite.ts';
import { workOf } from '../stack/stack.ts';
import { refuseWorkFromOtherBranch } from './former-branch.ts';
import { confirmUploadToOthers, refuseClosedChanges, refuseSharedIds } from './identity.ts';
import type { MailItem } from './item.ts';
import { type PrivacyOptions, refusePrivateParents, refusePrivateWork } from './private-work.ts';
import { changesRemade, restoreIds } from './remakes.ts';
import { refuseSecondChanges } from './second-changes.ts';
import type { MailSelection } from './select.ts';

export interface PlanOptions extends PrivacyOptions {
  overwrite?: boolean;
  allowOthers?: boolean;
  /** For a commit that looks like a mailed change made anew: that change's number, or 'new'. */
  as?: string;
}

export interface MailPlan {
  items: MailItem[];
  /** Commits that need an id, or a hash that Gerrit has not seen. */
  edits: Map<string, CommitEdit>;
}

/** The commit with the Change-Id that it will be mailed with. Its hash is still the old one. */
function withFinalId(commit: Commit, chosen: string | undefined): Commit {
  if (!chosen && changeIdOf(commit.message)) return commit;
  return {
    ...commit,
    message: withChangeId(commit.message, chosen ?? allChangeIds(commit.message)[0] ?? newChangeId()),
  };
}

function editFor(original: Commit, relation: Relation, theirs: boolean, known: Change[]): CommitEdit | undefined {
  const { commit, change, kind } = relation;
  if (commit.message !== original.message) return { message: commit.message };
  const onOtherBranch = !change && known.find((each) => isUploaded(commit, each));
  if (onOtherBranch) return afresh(onOtherBranch.patchSets.length);
  // An older patch set of the user's own is meant to be the newest again. One of someone else's is only built on.
  const goesBack = !theirs && (kind === 'ahead' || wouldOverwrite(relation));
  return change && goesBack && isUploaded(commit, change) ? afresh(change.patchSets.length) : undefined;
}

function itemsOf(commits: Commit[], relations: Relation[], others: Change[], answer: Change[] | string): MailPlan {
  const [known, firstTime] = typeof answer === 'string' ? [[], 'unknown' as const] : [answer, 'new' as const];
  const plan: MailPlan = { items: [], edits: new Map() };
  for (const [at, relation] of relations.entries()) {
    const { change } = relation;
    const commit = commits[at] ?? relation.commit;
    const theirs = others.some((other) => other === change);
    const edit = editFor(commit, relation, theirs, known);
    if (edit) plan.edits.set(commit.hash, edit);
    const upload = change ? 'update' : firstTime;
    const action = plan.edits.size === 0 && isUploaded(commit, change) ? 'unchanged' : upload;
    plan.items.push({
      commit,
      change,
      relation,
      theirs,
      overwrites: action === 'update' && wouldOverwrite(relation),
      action,
    });
  }
  return plan;
}

/** For when Gerrit answers git and nothing else. */
async function relationsByRefs({ project, stack, commits }: MailSelection): Promise<Relation[]> {
  const changes = await withUnseenChanges(project, changeIdsIn(commits), []).catch(ignoreFailure);
  const relations = await readRelations(project, workOf(project, stack), changes ?? [], commits);
  refuseOtherBranch(relations, 'gcr mail');
  return relations;
}

/** Decides what the mail means, and refuses what must not happen. `answer` is text when the server gave none. */
export async function planMail(
  selection: MailSelection,
  answer: Change[] | string,
  options: PlanOptions,
): Promise<MailPlan> {
  const { project, stack, commits } = selection;
  const work = workOf(project, stack);
  const known = typeof answer === 'string' ? [] : answer;
  await refuseSeveralIds(project, commits, known);
  refuseSharedIds(commits, known);
  const remade =
    typeof answer === 'string' ? new Map<Commit, Change>() : await changesRemade(selection, known, options.as);
  const mailed = commits.map((commit) => withFinalId(commit, remade.get(commit)?.changeId));
  const relations = await readRelations(project, work, [...known, ...remade.values()], mailed);
  refuseOtherBranch(relations, 'gcr mail');
  const others = await othersChanges(
    project,
    relations.flatMap(({ change }) => change ?? []),
  );
  refuseClosedChanges(work, relations, others);
  const plan = itemsOf(commits, relations, others, answer);
  const fresh = plan.items.filter(({ action }) => action === 'new').map(({ commit }) => commit);
  await refuseWorkFromOtherBranch(selection, fresh);
  if (options.as !== 'new') await refuseSecondChanges(selection, fresh, known);
  await refusePrivateWork(selection, plan.items, known, options);
  await refusePrivateParents(project, plan.items, options);

  const updates = relations.filter((_, at) => plan.items[at]?.action === 'update');
  const guarded = typeof answer === 'string' ? await relationsByRefs(selection) : updates;
  if (!options.overwrite) {
    if (guarded.some(wouldOverwrite)) await restoreIds(selection, remade);
    await refuseToOverwrite(project, work, guarded, `gcr mail --overwrite`);
  }
  const intruded = others.filter((change) => updates.some((update) => update.change === change));
  if (!options.allowOthers) await confirmUploadToOthers(project, relations, intruded, others);
  return plan;
}
