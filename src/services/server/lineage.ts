// Which patch set does a commit descend from? That a branch once had one is not enough: a rebase onto another branch,
// a reset or a cherry-pick can put an older version of the commit in its place.
import { readCommits } from '../../git/commits.ts';
import { branchReflogs, reflogOf } from '../../git/reflog.ts';
import { branchRef } from '../../git/refs.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { lazy } from '../../model/lazy.ts';
import { handoversIn, mayOutdateRecords, type Sighting, sightingOf } from '../../model/lineage.ts';
import { changeIdOf } from '../../model/message.ts';
import type { ReflogEntry } from '../../model/reflog.ts';
import type { Project } from '../project/project.ts';
import type { Work } from '../stack/stack.ts';
import { traceLine } from './records.ts';
import { VersionFamily } from './version-family.ts';

export interface Descent {
  /** The patch set that the commit was made from, or has merged in. */
  descendsFrom?: PatchSet;
  /** The same, or a newer one that the user has left on purpose. */
  had?: PatchSet;
  /** Another version took the place of the branch's own, so what the branch had before does not count. */
  wasReplaced: boolean;
  /** The newest patch set among its ancestors that was made in this clone. */
  madeHere?: PatchSet;
  doubtsRecords: boolean;
  /** The versions that the branch has had since any replacement. */
  versions: string[];
}

/** Reflogs, each newest first, and the commits that were pending in them. */
interface Logs {
  entries: (readonly ReflogEntry[])[];
  commits: Map<string, Commit>;
}

export function newerOf(a: PatchSet | undefined, b: PatchSet | undefined): PatchSet | undefined {
  return (b?.number ?? 0) > (a?.number ?? 0) ? b : a;
}

function sightingsIn({ entries, commits }: Logs, changeId: string): Sighting[][] {
  const versions = new Map<string, string | undefined>();
  // Parents come before their children.
  for (const { hash, parents, message } of commits.values())
    versions.set(hash, changeIdOf(message) === changeId ? hash : parents.map((it) => versions.get(it)).find(Boolean));
  return entries.map((log) => log.map((entry) => sightingOf(entry, (tip) => versions.get(tip))));
}

export class Lineage {
  /** What led to the branch, and its own log in full. */
  private readonly own = lazy(async () => {
    const { name } = this.work;
    const logs = [traceLine(this.project, name), reflogOf(this.project, name ? branchRef(name) : 'HEAD')];
    return this.withCommits(await Promise.all(logs));
  });

  /** HEAD's log comes last: it outlives a deleted branch, but does not always say which one a rebase began on. */
  private readonly others = lazy(async () => {
    const [ofBranches, ofHead] = await Promise.all([branchReflogs(this.project), reflogOf(this.project, 'HEAD')]);
    return this.withCommits([...ofBranches, ofHead]);
  });

  constructor(
    private readonly project: Project,
    private readonly work: Work,
  ) {}

  private async withCommits(entries: Logs['entries']): Promise<Logs> {
    const tips = new Set(entries.flat().map(({ hash }) => hash));
    const range = tips.size > 0 ? [...tips, `^${this.work.branchpoint}`] : [];
    const commits = await readCommits(this.project.git, range, { files: false });
    return { entries, commits: new Map(commits.map((commit) => [commit.hash, commit])) };
  }

  async descentOf({ hash }: Commit, change: Change): Promise<Descent> {
    const logs = sightingsIn(await this.own(), change.changeId);
    // A commit that is yet to get its Change-Id, or to be put on the branch, goes on from the last version.
    const made: Sighting = { hash, time: 0, message: 'commit (amend)', version: hash, wasBrought: false };
    const [trace = [], own = []] = logs.map((log) => (log[0]?.version === hash ? log : [made, ...log]));
    const others = lazy(async () => sightingsIn(await this.others(), change.changeId));
    const family = new VersionFamily(this.project, change, own, others);
    const descendsFrom = await family.patchSetBehind(hash);
    const descent: Descent = {
      descendsFrom,
      had: descendsFrom,
      madeHere: await family.lastMadeHere(hash),
      wasReplaced: false,
      doubtsRecords: trace.some(mayOutdateRecords),
      versions: [hash],
    };
    for (const { from, to, isDeliberate } of handoversIn(trace)) {
      if (descent.had === change.current) break;
      if (!isDeliberate && !(await family.descends(to, from))) return { ...descent, wasReplaced: true };
      descent.had = newerOf(descent.had, await family.patchSetBehind(from));
      descent.versions.push(from);
    }
    return descent;
  }
}
