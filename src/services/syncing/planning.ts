import { findCommit } from '../../git/commits.ts';
import { commitsWithIds, listCommitsIn } from '../../git/history.ts';
import { createCommit } from '../../git/trees.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { refuseSeveralIds } from '../server/ambiguous-ids.ts';
import { refuseOtherBranch } from '../server/refusals.ts';
import { readPatchSet, readRelations } from '../server/relations.ts';
import { listCommits, type Stack, workOf } from '../stack/stack.ts';
import { BRANCH_FLAG, type Upstream } from '../stack/upstream.ts';
import type { SyncOptions, SyncPlan } from './plan.ts';
import { recordsAfter } from './records.ts';

interface Planning {
  project: Project;
  upstream: Upstream;
  options: SyncOptions;
  plan: SyncPlan;
  /** The upstream's new commits, by Change-Id. Gerrit may have rebased or edited what it merged. */
  landed: Map<string, string>;
  /** The commits that the upstream does not have as they are. */
  stillPending: Set<string>;
  /** Those that have their place in the plan. */
  placed: Set<Relation>;
}

function pick({ plan }: Planning, hash: string, message: string): void {
  plan.todo.push(`pick ${hash}`);
  plan.messages.push(message);
}

async function planReland(planning: Planning, commit: Commit): Promise<void> {
  const { dialog, dryRun } = planning.project.context;
  const question = `${describeCommit(commit)} has the Change-Id of a merged change. Make it a new change?`;
  if (dialog.canAsk && !dryRun && (await dialog.confirm(question, true))) {
    const message = withChangeId(commit.message, newChangeId());
    return pick(planning, await createCommit(planning.project.git, { ...commit, message }), message);
  }
  planning.plan.relands.push(commit);
  pick(planning, commit.hash, commit.message);
}

async function planMerged(planning: Planning, relation: Relation, landed: string): Promise<void> {
  const { project, plan, upstream } = planning;
  const { commit } = relation;
  const { remainderOf } = await import('./merged.ts');
  const left = isMerge(commit) ? undefined : await remainderOf(project, plan.work, relation, landed, upstream.commit);
  if (left?.kind === 'reland') return planReland(planning, commit);
  plan.merged.push(commit);
  plan.warnings.push(...(left?.warnings ?? []));
  if (left?.kind !== 'edits') return;
  plan.leftovers.push(commit);
  pick(planning, left.commit.hash, commit.message);
}

async function planAdding(planning: Planning, changes: Change[]): Promise<void> {
  const { plan, project } = planning;
  const isThere = ({ changeId }: Change): boolean =>
    planning.landed.has(changeId) ||
    changeIdsIn(plan.work.commits).includes(changeId) ||
    plan.added.some((added) => added.changeId === changeId);
  for (const change of changes.filter((each) => !isThere(each))) {
    const { hash, message } = await readPatchSet(project, change.current);
    plan.added.push(change);
    pick(planning, hash, message);
  }
}

async function planUpdate(planning: Planning, relation: Relation, change: Change): Promise<void> {
  const { project, plan } = planning;
  const { planTakeIn, splitOff } = await import('./take-in.ts');
  const base = relation.isOtherWork ? undefined : relation.base;
  for (const parent of relation.lacksParents ?? []) {
    // One that the branch has higher up was reordered on the server.
    const higher = plan.relations.find((each) => each.change?.number === parent.number);
    await (higher ? planCommit(planning, higher) : planAdding(planning, [parent]));
  }
  const isSquash = plan.squashes.some(({ upper }) => upper === relation);
  const { todo, message, messageConflicts } = await planTakeIn(project, relation.commit, change, {
    had: base,
    isSquash,
  });
  plan.todo.push(...todo);
  plan.messages.push(message, relation.commit.message);
  plan.takenIn.push(relation);
  if (messageConflicts) plan.messageConflicts.push(relation.commit);
  if (base) await planAdding(planning, await splitOff(project, change, base));
}

function planBranchMerge(planning: Planning, commit: Commit): void {
  const { plan, upstream } = planning;
  if (upstream.commit !== plan.work.branchpoint || plan.work.commits.length > 1) {
    throw new GcrError(`${describeCommit(commit)} merges two server branches, and a rebase would flatten it`, {
      next: "Mail it as it is, or drop it with 'git reset --keep HEAD^' and run 'gcr sync-branch' again.",
    });
  }
  pick(planning, commit.hash, commit.message);
}

function takesIn({ kind }: Relation, { combine = false }: SyncOptions): boolean {
  return kind === 'behind' || kind === 'diverged' || (kind === 'no-common-base' && combine);
}

async function planCommit(planning: Planning, relation: Relation): Promise<void> {
  if (planning.placed.has(relation)) return;
  planning.placed.add(relation);
  const { commit, change, kind } = relation;
  const landed = planning.landed.get(changeIdOf(commit.message) ?? '');
  if (!planning.stillPending.has(commit.hash)) planning.plan.merged.push(commit);
  else if (kind === 'reland') await planReland(planning, commit);
  else if (landed) await planMerged(planning, relation, landed);
  else if (isMerge(commit)) planBranchMerge(planning, commit);
  else if (change && takesIn(relation, planning.options)) await planUpdate(planning, relation, change);
  else pick(planning, commit.hash, commit.message);
}

async function findDropped(project: Project, relations: Relation[], typed: string): Promise<Commit> {
  const numbered = relations.find(({ change }) => String(change?.number) === typed);
  const hash = numbered?.commit.hash ?? (await findCommit(project.git, typed));
  const commits = relations.map(({ commit }) => commit);
  const found = commits.find((commit) => commit.hash === hash);
  if (found) return found;
  throw new GcrError(`'${typed}' is not a pending change of this branch`, {
    why: `These are:\n${listCommits(commits)}`,
  });
}

/** A merge of two server branches brings backports along, whose Change-Ids say nothing of the changes for this one. */
function withoutBackports(landed: Map<string, string>, changes: Change[], { branch }: Upstream): Map<string, string> {
  const backports = changes.filter((change) => change.branch !== branch).map(({ current }) => current.commit);
  return new Map([...landed].filter(([, hash]) => !backports.includes(hash)));
}

function originalsOf(relations: Relation[], changes: Change[]): Change[] {
  const ids = changeIdsIn(relations.filter(({ change }) => !change).map(({ commit }) => commit));
  return changes.filter(({ changeId, status }) => status === 'open' && ids.includes(changeId));
}

/** What to replay on the fetched `upstream`. No ref moves. */
export async function planSync(
  project: Project,
  stack: Stack,
  upstream: Upstream,
  changes: Change[],
  options: SyncOptions,
): Promise<SyncPlan> {
  const { git } = project;
  const flat = stack.commits.some(isMerge)
    ? await (await import('./merge-commits.ts')).flattenMerges(project, stack, upstream, options.flatten ?? false)
    : { commits: stack.commits, withEdits: [], dropped: [] };
  const work = { ...workOf(project, stack), commits: flat.commits, upstream };
  const hashes = work.commits.map(({ hash }) => hash);
  const hasMoved = upstream.commit !== stack.branchpoint && hashes.length > 0;
  const [relations, namesakes, stillPending] = await Promise.all([
    readRelations(project, work, changes),
    commitsWithIds(git, hasMoved ? changeIdsIn(work.commits) : [], [upstream.commit, `^${stack.branchpoint}`]),
    hasMoved ? listCommitsIn(git, [...hashes, `^${upstream.commit}`]) : new Set(hashes),
  ]);
  const unwanted = await Promise.all((options.drop ?? []).map((typed) => findDropped(project, relations, typed)));
  const kept = relations.filter(({ commit }) => !unwanted.includes(commit));
  refuseOtherBranch(kept, 'gcr sync');
  const landed = withoutBackports(namesakes, changes, upstream);
  const updated = kept.filter((relation) => takesIn(relation, options));
  const replaced = kept.filter((each) => updated.includes(each) || landed.has(changeIdOf(each.commit.message) ?? ''));
  await refuseSeveralIds(
    project,
    replaced.map(({ commit }) => commit).filter(({ hash }) => stillPending.has(hash)),
  );
  const squashes =
    updated.length > 0 ? await (await import('./squashes.ts')).findSquashes(project, work, kept, updated) : [];
  const wanted = kept.filter((relation) => !squashes.some(({ lower }) => lower === relation));
  const plan: SyncPlan = {
    work,
    relations: wanted,
    todo: [],
    messages: [],
    records: [],
    dropped: [...new Set([...flat.dropped, ...unwanted, ...squashes.map(({ lower }) => lower.commit)])],
    squashes,
    merged: [],
    leftovers: [],
    relands: [],
    takenIn: [],
    added: [],
    leftOpen: upstream.source === BRANCH_FLAG ? originalsOf(wanted, changes) : [],
    messageConflicts: [],
    editedMerges: flat.withEdits,
    warnings: [],
  };
  const planning: Planning = { project, upstream, options, plan, landed, stillPending, placed: new Set() };
  for (const relation of wanted) await planCommit(planning, relation);
  if (unwanted.length > 0 || plan.takenIn.length > 0 || wanted.some(({ formerParents }) => formerParents?.length)) {
    const { findSurprises } = await import('./surprises.ts');
    const dropped = relations.filter((relation) => !kept.includes(relation));
    plan.warnings.push(...(await findSurprises(project, { kept: wanted, dropped, takenIn: plan.takenIn })));
  }
  return { ...plan, records: await recordsAfter(project, plan) };
}
