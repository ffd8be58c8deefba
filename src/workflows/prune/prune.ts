import { readCommits } from '../../git/commits.ts';
import { removeConfigSection } from '../../git/config.ts';
import { branchRef, checkedOutBranches, updateRefs } from '../../git/refs.ts';
import { recorded } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { counted } from '../../model/words.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { type Project, requireRemote } from '../../services/project/project.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { cloneWideRecord, mailedTag } from '../../services/server/mailed.ts';
import { allRecords, lineOfBranch } from '../../services/server/records.ts';
import { readRelations } from '../../services/server/relations.ts';
import { type LocalBranch, readBranches } from '../../services/stack/branches.ts';

export interface FinishedBranch {
  name: string;
  changes: Change[];
  /** Why it stays although its changes are closed. */
  keptBecause?: string;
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
  const tagged = await readCommits(project.git, tags, { exact: true, files: false });
  return branches.map((branch) => ({
    ...branch,
    telling: branch.commits.length > 0 ? branch.commits : tagged.filter(({ hash }) => hash === tagOf(branch.name)),
  }));
}

async function judge(
  project: Project,
  branch: Candidate,
  known: Change[],
  inUse: Set<string>,
): Promise<FinishedBranch | undefined> {
  const { name, telling, upstream } = branch;
  const ids = changeIdsIn(telling);
  const namesakes = known.filter(({ changeId }) => ids.includes(changeId));
  // An open change keeps the branch whatever else is true, and telling that needs no look at its patch sets.
  if (namesakes.every(({ status }) => status === 'open')) return undefined;
  const relations = await readRelations(project, branch, known, telling);
  const changes = relations.flatMap(({ change }) => change ?? []);
  if (changes.length === 0 || changes.some(({ status }) => status === 'open')) return undefined;
  const unmailed = relations.find(({ change, amended }) => !change || amended);
  if (unmailed)
    return { name, changes, keptBecause: `${describeCommit(unmailed.commit)} holds work that was never mailed` };
  return {
    name,
    changes,
    keptBecause: inUse.has(branchRef(name))
      ? `it is checked out; run 'gcr change ${upstream.branch}' there first`
      : undefined,
  };
}

async function remove(project: Project, doomed: FinishedBranch[]): Promise<void> {
  const { git, refs, config } = project;
  const names = doomed.flatMap(({ name, changes }) => [
    branchRef(name),
    mailedTag(name),
    ...changes.map(({ branch, changeId }) => cloneWideRecord(branch, changeId)),
    ...allRecords(project).flatMap(({ line, ref }) => (line === lineOfBranch(project, name) ? ref : [])),
  ]);
  const present = [...new Set(names)].filter((name) => refs.has(name));
  const sectionOf = (key: string): string => key.slice(0, key.lastIndexOf('.'));
  const settings = config.entries.filter(([key]) => doomed.some(({ name }) => sectionOf(key) === `branch.${name}`));
  await recorded(project, { kind: 'refs', command: 'prune', refs: present, config: settings }, async () => {
    await updateRefs(
      git,
      present.map((name) => ({ name, from: refs.get(name), to: null })),
      'prune',
    );
    for (const section of new Set(settings.map(([key]) => sectionOf(key)))) await removeConfigSection(git, section);
  });
}

/** Deletes the branches whose changes are all closed, after `show` has listed them. Returns how many. */
export function prune(context: Context, show: (finished: FinishedBranch[]) => void): Promise<number> {
  return exclusively(context, async (project) => {
    requireRemote(project);
    const [candidates, inUse] = await Promise.all([readCandidates(project), checkedOutBranches(project.git)]);
    const ids = changeIdsIn(candidates.flatMap(({ telling }) => telling));
    const known = ids.length > 0 ? await connectGerrit(project).findChanges(ids) : [];
    const finished: FinishedBranch[] = [];
    for (const candidate of candidates)
      finished.push(...[await judge(project, candidate, known, inUse)].filter((branch) => branch !== undefined));
    show(finished);
    const doomed = finished.filter(({ keptBecause }) => !keptBecause);
    if (doomed.length === 0) return 0;
    if (
      !context.dryRun &&
      !(await context.dialog.confirm(`Delete ${counted(doomed.length, 'branch', 'branches')}?`, true))
    )
      throw new GcrError('nothing was deleted');
    await remove(project, doomed);
    return doomed.length;
  });
}
