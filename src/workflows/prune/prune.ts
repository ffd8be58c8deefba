import { readCommits } from '../../git/commits.ts';
import { removeConfigSection, setLocalConfig } from '../../git/config.ts';
import { branchesBeingRebased } from '../../git/rebase.ts';
import { branchRef, checkedOutBranches, updateRefs } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { switchTo, switchToNew } from '../../git/switching.ts';
import { recorded } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdsIn, isUploaded } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import { counted } from '../../model/words.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { type Project, requireRemote } from '../../services/project/project.ts';
import { BranchHistory } from '../../services/server/bases.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { cloneWideRecord, mailedTag } from '../../services/server/mailed.ts';
import { allRecords, lineOfBranch } from '../../services/server/records.ts';
import { readRelations } from '../../services/server/relations.ts';
import { branchForkedAt } from '../../services/server/starting-branch.ts';
import { type LocalBranch, readBranches } from '../../services/stack/branches.ts';
import { checkGivenUp, isPatchSet, uploadedVersions } from '../../services/stack/unmailed.ts';
import { requireUpstream, type Upstream } from '../../services/stack/upstream.ts';
import { type Remainder, remainderOf } from '../../services/syncing/merged.ts';

export interface FinishedBranch {
  name: string;
  changes: Change[];
  /** Why it stays although its changes are closed. */
  keptBecause?: string;
  /** What would go with it, though it was not merged. */
  warnings?: string[];
}

interface Candidate extends LocalBranch {
  name: string;
  /** The commits that tell whether its work is over: the pending ones or, once synced, the one last mailed. */
  telling: Commit[];
}

async function readCandidates(project: Project): Promise<Candidate[]> {
  // A branch named after its upstream is the user's base, however finished its work.
  const branches = (await readBranches(project)).flatMap(({ name, ...branch }) =>
    name && name !== branch.upstream.branch && !branch.tooDeep ? [{ name, ...branch }] : [],
  );
  const tagOf = (name: string): string | undefined => project.refs.get(mailedTag(name));
  const tags = [...new Set(branches.flatMap(({ name, commits }) => (commits.length === 0 && tagOf(name)) || []))];
  const mailed = await readCommits(project.git, tags, { exact: true, files: false });
  const tagged = new Map<string | undefined, Commit[]>(mailed.map((commit) => [commit.hash, [commit]]));
  return branches.map((branch) => ({
    ...branch,
    telling: branch.commits.length > 0 ? branch.commits : (tagged.get(tagOf(branch.name)) ?? []),
  }));
}

/** The first pending commit with edits that neither a patch set nor the upstream has. */
async function failingRewriteCheck(
  project: Project,
  branch: Candidate,
  changes: Change[],
): Promise<Commit | undefined> {
  const doubtful = branch.commits.filter((commit) => !isPatchSet(commit, changes)).map(({ hash }) => hash);
  for (const commit of await readCommits(project.git, doubtful, { exact: true })) {
    const mailed = await uploadedVersions(project, commit, changes);
    if ((await checkGivenUp(project, commit, mailed, branch.upstream.commit)).length > 0) return commit;
  }
  return undefined;
}

/** A commit that was never mailed as it is may be a backport: if it stands at a fork, or is a copy that tracks nothing. */
async function firstCopy(project: Project, branch: Candidate, relations: Relation[]): Promise<Commit | undefined> {
  const { upstream, branchpoint, tip } = branch;
  const { commit, change } = relations.find((each) => each.change && !isUploaded(each.commit, each.change)) ?? {};
  if (!commit || !change) return undefined;
  if (upstream.assumed && !(await new BranchHistory(project, branch).lastHad(commit, change))) return commit;
  const isBehind = branch.commits.length > 0 && branchpoint !== upstream.commit;
  return isBehind && (await branchForkedAt(project, upstream, branchpoint, tip)) ? commit : undefined;
}

/** What a sync would find of the pending commits whose changes are merged. */
async function remaindersOf(
  project: Project,
  branch: Candidate,
  relations: Relation[],
): Promise<[Commit, Remainder][]> {
  const remainders: [Commit, Remainder][] = [];
  for (const relation of branch.commits.length > 0 ? relations : []) {
    const { commit, change, kind } = relation;
    if (kind !== 'merged' || !change || isMerge(commit) || commit.hash === change.current.commit) continue;
    const landed = change.current.commit;
    remainders.push([commit, await remainderOf(project, branch, relation, landed, landed)]);
  }
  return remainders;
}

async function judge(
  project: Project,
  branch: Candidate,
  known: Map<string, Change[]>,
): Promise<FinishedBranch | undefined> {
  const { name, telling } = branch;
  const namesakes = changeIdsIn(telling).flatMap((id) => known.get(id) ?? []);
  // An open change keeps the branch whatever else is true, and telling that needs no look at its patch sets.
  if (namesakes.every(({ status }) => status === 'open')) return undefined;
  const relations = await readRelations(project, branch, namesakes, telling);
  const changes = relations.flatMap(({ change }) => change ?? []);
  if (changes.length === 0 || changes.some(({ status }) => status === 'open')) return undefined;
  const unmailed =
    relations.find(({ change, amended }) => !change || amended)?.commit ??
    (await failingRewriteCheck(project, branch, changes));
  const remainders = unmailed ? [] : await remaindersOf(project, branch, relations);
  const unmerged = unmailed ?? remainders.find(([, { kind }]) => kind !== 'nothing')?.[0];
  if (unmerged) return { name, changes, keptBecause: `${describeCommit(unmerged)} holds work that was never mailed` };
  const copy = await firstCopy(project, branch, relations);
  if (copy) return { name, changes, keptBecause: `${describeCommit(copy)} may be a backport that was never mailed` };
  return { name, changes, warnings: remainders.flatMap(([, { warnings }]) => warnings) };
}

async function findFinished(project: Project, candidates: Candidate[]): Promise<FinishedBranch[]> {
  const ids = changeIdsIn(candidates.flatMap(({ telling }) => telling));
  const known = new Map<string, Change[]>();
  for (const change of ids.length > 0 ? await connectGerrit(project).findChanges(ids) : [])
    known.set(change.changeId, [...(known.get(change.changeId) ?? []), change]);
  const finished: FinishedBranch[] = [];
  for (const candidate of candidates) {
    const branch = await judge(project, candidate, known);
    if (branch) finished.push(branch);
  }
  return finished;
}

/** Why a finished branch has to stay checked out, if it does. */
async function reasonToStay(project: Project, inUse: Set<string>, name: string): Promise<string | undefined> {
  if (!inUse.has(branchRef(name))) return undefined;
  if (name !== project.head.branch) return 'it is checked out in another work tree';
  const { dialog, assumeDefaults, dryRun } = project.context;
  const base = requireUpstream(project).branch;
  if (inUse.has(branchRef(base))) return `it is checked out, and ${base} is in use in another work tree`;
  if (isDirty(await readStatus(project.git))) return 'it is checked out, with uncommitted edits';
  const mayLeave = assumeDefaults || dialog.canAsk;
  return mayLeave ? undefined : `it is checked out; 'gcr prune -y' ${dryRun ? 'would leave' : 'leaves'} it for ${base}`;
}

async function switchToBase({ git, refs }: Project, { remote, branch, commit }: Upstream): Promise<void> {
  if (refs.has(branchRef(branch))) return switchTo(git, branch);
  await switchToNew(git, branch, commit);
  await setLocalConfig(git, `branch.${branch}.remote`, remote);
  await setLocalConfig(git, `branch.${branch}.merge`, branchRef(branch));
}

/** With `base`, the current branch is among the doomed, and is left for it. */
async function remove(project: Project, doomed: FinishedBranch[], base: Upstream | undefined): Promise<void> {
  const { git, refs, config } = project;
  const lines = new Set(doomed.map(({ name }) => lineOfBranch(project, name)));
  const names = doomed.flatMap(({ name, changes }) => [
    branchRef(name),
    mailedTag(name),
    ...changes.map(({ branch, changeId }) => cloneWideRecord(branch, changeId)),
  ]);
  const records = allRecords(project).flatMap(({ line, ref }) => (lines.has(line) ? ref : []));
  const present = [...new Set([...names, ...records])].filter((name) => refs.has(name));
  const sectionOf = (key: string): string => key.slice(0, key.lastIndexOf('.'));
  const sections = new Set(doomed.map(({ name }) => `branch.${name}`));
  const settings = config.entries.filter(([key]) => sections.has(sectionOf(key)));
  const moved = base ? [...present, branchRef(base.branch)] : present;
  const deletions = present.map((name) => ({ name, from: refs.get(name), to: null }));
  await recorded(
    project,
    { kind: base ? 'checkout' : 'refs', command: 'prune', refs: moved, config: settings },
    async () => {
      if (base) await switchToBase(project, base);
      await updateRefs(git, deletions, 'prune');
      for (const section of new Set(settings.map(([key]) => sectionOf(key)))) await removeConfigSection(git, section);
    },
  );
}

/** The finished branches that the user wants gone. The current one has a question of its own. */
async function confirmDeletion(project: Project, finished: FinishedBranch[]): Promise<FinishedBranch[]> {
  const { dialog, dryRun } = project.context;
  if (dryRun) return finished;
  const others = finished.filter(({ name }) => name !== project.head.branch);
  const question = `Delete ${counted(others.length, 'branch', 'branches')}?`;
  if (others.length === finished.length) return (await dialog.confirm(question, true)) ? finished : [];
  const leave = `You are on ${project.head.branch}. Switch to ${requireUpstream(project).branch} and delete it?`;
  const current = (await dialog.confirm(leave, true)) ? finished.filter((branch) => !others.includes(branch)) : [];
  const deletesOthers =
    others.length > 0 &&
    (await dialog.confirm(`Delete ${counted(others.length, 'other branch', 'other branches')}?`, true));
  return deletesOthers ? [...current, ...others] : current;
}

export interface Pruned {
  deleted: number;
  /** The branch that the current one was left for. */
  nowOn?: string;
}

/** Deletes the branches whose changes are all closed, after `show` has listed them. */
export function prune(context: Context, show: (finished: FinishedBranch[]) => void): Promise<Pruned> {
  return exclusively(context, async (project) => {
    requireRemote(project);
    const [candidates, checkedOut] = await Promise.all([readCandidates(project), checkedOutBranches(project.git)]);
    const inUse = new Set([...checkedOut, ...branchesBeingRebased(project)]);
    const finished = await findFinished(project, candidates);
    for (const branch of finished) branch.keptBecause ??= await reasonToStay(project, inUse, branch.name);
    show(finished);
    const free = finished.filter(({ keptBecause }) => !keptBecause);
    for (const warning of free.flatMap(({ warnings = [] }) => warnings)) context.dialog.warn(warning);
    if (free.length === 0) return { deleted: 0 };
    const doomed = await confirmDeletion(project, free);
    if (doomed.length === 0) throw new GcrError('nothing was deleted');
    const base = doomed.some(({ name }) => name === project.head.branch) ? requireUpstream(project) : undefined;
    await remove(project, doomed, base);
    return { deleted: doomed.length, nowOn: base?.branch };
  });
}
