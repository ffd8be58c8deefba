// Finds the patch set that a branch's work is based on: by descent, by the branch's record, or by content.
import { readCommits } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import { commitsWithIds, isInAnyReflog, listCommitsIn } from '../../git/history.ts';
import { BRANCHES, branchRef } from '../../git/refs.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { lazy } from '../../model/lazy.ts';
import { changeIdOf } from '../../model/message.ts';
import { beginsLine, type ReflogEntry } from '../../model/reflog.ts';
import type { RelationFacts } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { type Stack, type Work, workOf } from '../stack/stack.ts';
import { fetchPatchSets } from './fetch.ts';
import { Lineage, newerOf } from './lineage.ts';
import { cloneWideRecord, mailedTag } from './mailed.ts';
import { allRecords, recordsOf, type StoredRecord, traceLine } from './records.ts';

export type Place = Pick<
  RelationFacts,
  'base' | 'descendsFrom' | 'madeHere' | 'startedOver' | 'isUntraced' | 'wasReplaced'
>;

/** git's default for how long a reflog keeps a commit that was amended away. */
const REFLOG_LIFE_MS = 30 * 24 * 3600_000;

/** The tag outlives its branch, so it speaks only where the reflog may have forgotten something. */
function mailedTip({ refs }: Project, { name }: Work, trace: ReflogEntry[]): string[] {
  const created = trace.find(beginsLine);
  const tag = name && refs.get(mailedTag(name));
  return tag && !(created && created.time * 1000 > Date.now() - REFLOG_LIFE_MS) ? [tag] : [];
}

/** Every pending commit that the branch has held. Merely having the object does not count: a look fetches it. */
async function readHeld(project: Project, work: Work, trace: ReflogEntry[]): Promise<Set<string>> {
  const certain = [...work.commits.map(({ hash }) => hash), ...mailedTip(project, work, trace)];
  const heldAt = (entries: ReflogEntry[]): Promise<Set<string>> =>
    listCommitsIn(project.git, [...certain, ...entries.map(({ hash }) => hash), `^${work.branchpoint}`]);
  const held = await heldAt(trace);
  // A line that began at an upstream commit took nothing over from the line that it left.
  const start = trace.findIndex((entry) => beginsLine(entry) && !held.has(entry.hash));
  return start < 0 || start === trace.length - 1 ? held : heldAt(trace.slice(0, start));
}

function saysAllOf(ours: Commit, theirs: Commit): boolean {
  const said = new Set(['', ...ours.message.split('\n')]);
  return theirs.message.split('\n').every((line) => said.has(line) || line.startsWith('(cherry picked from commit '));
}

/** What one branch knows of its changes. Each source is read once, and only when the cheaper ones do not tell. */
export class BranchHistory {
  private readonly records = lazy(() => recordsOf(this.project, this.work.name));
  private readonly trace = lazy(() => traceLine(this.project, this.work.name));
  private readonly held = lazy(async () => readHeld(this.project, this.work, await this.trace()));
  /** Every commit that has been pending on the branch, newest first. */
  readonly versions = lazy(async () => readCommits(this.project.git, [...(await this.held())], { exact: true }));
  private readonly lineage: Lineage;

  constructor(
    private readonly project: Project,
    private readonly work: Work,
  ) {
    this.lineage = new Lineage(project, work);
  }

  async recordOf(id: string | undefined): Promise<StoredRecord | undefined> {
    return (await this.records()).find(({ changeId }) => changeId === id);
  }

  /** Whether the commit is what the branch last mailed, by either tool. On a branch it starts no git. */
  async wasMailedLast({ hash }: Commit, { changeId }: Change): Promise<boolean> {
    const { name, commits } = this.work;
    const record = await this.recordOf(changeId);
    if (record) return record.base === hash;
    return name !== undefined && this.project.refs.get(mailedTag(name)) === commits.at(-1)?.hash;
  }

  /** The pending commits that `git reset` took off the branch, newest first. */
  async resetAway(): Promise<Commit[]> {
    const trace = await this.trace();
    const hashes = trace.map(({ hash }) => hash);
    // One that came back later did not leave by the reset.
    const tips = hashes.filter(
      (hash, at) => trace[at - 1]?.message.startsWith('reset: ') && hashes.indexOf(hash) === at,
    );
    const held = tips.length > 0 ? await this.held() : new Set();
    const range = [...tips.filter((tip) => held.has(tip)), `^${this.work.branchpoint}`];
    return range.length > 1 ? (await readCommits(this.project.git, range)).reverse() : [];
  }

  async versionsOf(id: string): Promise<Commit[]> {
    return (await this.versions()).filter(({ message }) => changeIdOf(message) === id);
  }

  /** The newest patch set that the branch has held or taken in. */
  async lastHad(commit: Commit, { changeId, current, patchSets }: Change): Promise<PatchSet | undefined> {
    if (commit.hash === current.commit) return current;
    const recorded = (await this.recordOf(changeId))?.base;
    if (recorded === current.commit) return current;
    const held = await this.held();
    return patchSets.findLast((patchSet) => patchSet.commit === recorded || held.has(patchSet.commit));
  }

  /** Where the commit stands among the change's patch sets. */
  async placeOf(commit: Commit, change: Change): Promise<Place> {
    const { current } = change;
    if (commit.hash === current.commit) return { base: current, descendsFrom: current };
    const { had, doubtsRecords, versions, ...descent } = await this.lineage.descentOf(commit, change);
    const trustsRecords = had !== current && !descent.wasReplaced && !doubtsRecords;
    const known = trustsRecords ? newerOf(had, await this.lastOnRecord(commit, change)) : had;
    const startedOver = had !== undefined && !descent.descendsFrom;
    const base = known ?? (await this.matchByContent(commit, versions, change));
    return { ...descent, startedOver, isUntraced: base !== had, base };
  }

  /** For where the reflog does not reach. */
  private async lastOnRecord(commit: Commit, change: Change): Promise<PatchSet | undefined> {
    const had = await this.lastHad(commit, change);
    return had === change.current ? had : newerOf(had, await this.takenInLongAgo(change));
  }

  /** gcr 0.1 did not note which branch took a patch set in. It was this one if no other can have. */
  private async takenInLongAgo({ changeId, branch, patchSets }: Change): Promise<PatchSet | undefined> {
    const { project, work } = this;
    const recorded = project.refs.get(cloneWideRecord(branch, changeId));
    if (!recorded || !work.name || allRecords(project).some((record) => record.changeId === changeId)) return undefined;
    const own = [branchRef(work.name), mailedTag(work.name)];
    const others = [...project.refs]
      .filter(([ref]) => (ref.startsWith(BRANCHES) || ref.endsWith('.mailed')) && !own.includes(ref))
      .map(([, tip]) => tip);
    const [elsewhere, wasCheckedOut] = await Promise.all([
      commitsWithIds(project.git, [changeId], [...others, `^${work.upstream.commit}`]),
      isInAnyReflog(project.git, recorded, work.branchpoint),
    ]);
    return elsewhere.size > 0 || wasCheckedOut ? undefined : patchSets.find(({ commit }) => commit === recorded);
  }

  /** For a commit that came by a cherry-pick or a patch file. Of patch sets that look alike, the oldest is safest. */
  private async matchByContent(
    commit: Commit,
    earlier: string[],
    { patchSets, status }: Change,
  ): Promise<PatchSet | undefined> {
    const { git } = this.project;
    const [held] = await Promise.all([
      readCommits(git, earlier, { exact: true, files: false }),
      fetchPatchSets(this.project, patchSets),
    ]);
    const versions = [commit, ...held.filter(({ hash }) => hash !== commit.hash)];
    const hashes = patchSets.map((each) => each.commit);
    const [edits, uploaded] = await Promise.all([
      readEditLines(git, [...versions.map(({ hash }) => hash), ...hashes]),
      readCommits(git, hashes, { exact: true, files: false }),
    ]);
    const editsOf = (hash: string): string | undefined => edits.get(hash)?.join('\n');
    // A mail would replace the message too, so the same edits are not enough while the change is open.
    const holds = (version: Commit, { commit: hash }: PatchSet): boolean =>
      editsOf(hash) === editsOf(version.hash) &&
      (status !== 'open' || uploaded.some((theirs) => theirs.hash === hash && saysAllOf(version, theirs)));
    const matches = versions.map((version) => patchSets.find((patchSet) => holds(version, patchSet)));
    return patchSets.findLast((patchSet) => matches.includes(patchSet));
  }
}

const histories = new WeakMap<Stack, BranchHistory>();

/** The checked-out branch's history, which the guards of one mail share. */
export function historyOf(project: Project, stack: Stack): BranchHistory {
  const history = histories.get(stack) ?? new BranchHistory(project, workOf(project, stack));
  histories.set(stack, history);
  return history;
}
