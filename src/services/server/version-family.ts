// The versions of one change, each linked to the one that it was made from.
import { readCommits } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import { distanceBetween, type Making, makingOf, type Sighting } from '../../model/lineage.ts';
import type { Project } from '../project/project.ts';
import { takenInBy } from './take-ins.ts';

export class VersionFamily {
  private readonly predecessors = new Map<string, string | undefined>();

  /** `own` is the branch's reflog. The others are read only for a version that it does not explain. */
  constructor(
    private readonly project: Project,
    private readonly change: Change,
    private readonly own: Sighting[],
    private readonly others: () => Promise<Sighting[][]>,
  ) {}

  private async makingOf(version: string): Promise<Making | undefined> {
    const here = makingOf(this.own, version);
    if (here && (!here.isCopy || this.isPatchSet(version))) return here;
    const elsewhere = (await this.others()).flatMap((log) => makingOf(log, version) ?? []);
    return elsewhere.find(({ isCopy }) => !isCopy) ?? here ?? elsewhere[0];
  }

  private isPatchSet(version: string): boolean {
    return this.change.patchSets.some(({ commit }) => commit === version);
  }

  private async linesOf(versions: string[]): Promise<Map<string, Set<string>>> {
    const { git } = this.project;
    const [edits, commits] = await Promise.all([
      readEditLines(git, versions),
      readCommits(git, versions, { exact: true, files: false }),
    ]);
    const said = (message: string): string[] =>
      message.split('\n').filter((line) => !line.startsWith('(cherry picked'));
    return new Map(commits.map(({ hash, message }) => [hash, new Set([...(edits.get(hash) ?? []), ...said(message)])]));
  }

  /** The line's `earlier` version that is most like the copy, unless another branch's is the very same. */
  private async originalOf(copy: string, earlier: string[]): Promise<string | undefined> {
    const oldestFirst = (await this.others())
      .flatMap((log) => log.toReversed())
      .sort((a, b) => a.time - b.time)
      .flatMap(({ version }) => version ?? []);
    const elsewhere = [...new Set(oldestFirst)].filter((version) => version !== copy && !earlier.includes(version));
    if (earlier.length <= 1 && elsewhere.length === 0) return earlier[0];
    const lines = await this.linesOf([copy, ...earlier, ...elsewhere]);
    const distance = (version: string): number =>
      distanceBetween(lines.get(copy) ?? new Set(), lines.get(version) ?? new Set());
    const candidates = [...earlier, ...elsewhere.filter((version) => distance(version) === 0)];
    return candidates.sort((a, b) => distance(a) - distance(b))[0];
  }

  private async predecessorOf(version: string): Promise<string | undefined> {
    if (!this.predecessors.has(version)) {
      const making = await this.makingOf(version);
      this.predecessors.set(
        version,
        making?.isCopy ? await this.originalOf(version, making.earlier) : making?.earlier[0],
      );
    }
    return this.predecessors.get(version);
  }

  private async *ancestry(version: string): AsyncGenerator<string> {
    const seen = new Set<string>();
    for (let at: string | undefined = version; at && !seen.has(at); at = await this.predecessorOf(at)) {
      seen.add(at);
      yield at;
    }
  }

  async descends(version: string, ancestor: string): Promise<boolean> {
    for await (const each of this.ancestry(version)) if (each === ancestor) return true;
    return false;
  }

  /** The patch set that `version` was made from, or has merged in. */
  async patchSetBehind(version: string): Promise<PatchSet | undefined> {
    const { changeId, patchSets } = this.change;
    for await (const each of this.ancestry(version)) {
      const known = [each, takenInBy(this.project, changeId, each)];
      const patchSet = patchSets.findLast(({ commit }) => known.includes(commit));
      if (patchSet) return patchSet;
    }
    return undefined;
  }

  /** The same, of those that were made in this clone. */
  async lastMadeHere(version: string): Promise<PatchSet | undefined> {
    const { changeId, patchSets } = this.change;
    for await (const each of this.ancestry(version)) {
      const isOwn = this.isPatchSet(each) && takenInBy(this.project, changeId, each) !== each;
      if (isOwn && (await this.makingOf(each))) return patchSets.find(({ commit }) => commit === each);
    }
    return undefined;
  }
}
