import { HISTORY_DEPTH, type Precedent } from '../../checks/message/prefix/history.ts';
import { countChangedLines, countStagedLines, type LineCounts } from '../../git/line-counts.ts';
import { readPrecedents } from '../message/prefix.ts';
import { isProject, type Workspace } from '../project/project.ts';

/**
 * What few messages need, and what costs a git call: earlier commits, and diffs. Until `load` has read them, a rule that
 * asks gets nothing, and its question is noted.
 */
export class MessageBackground {
  private precedents: Precedent[] | undefined;
  private readonly diffs = new Map<string, LineCounts | undefined>();
  private wantsHistory = false;
  private readonly wantedDiffs = new Set<string>();
  /** How many questions have gone unanswered so far. */
  unanswered = 0;

  /** `base` is the commit before the first one that is checked. */
  constructor(
    private readonly workspace: Workspace,
    private readonly base: string | undefined,
  ) {}

  /** The commits up to `base`, followed by those `since`. */
  history(since: Precedent[] = []): Precedent[] {
    if (since.length >= HISTORY_DEPTH) return since;
    if (!this.precedents) {
      this.wantsHistory = true;
      this.unanswered++;
    }
    return [...(this.precedents ?? []), ...since].slice(-HISTORY_DEPTH);
  }

  /** Of a commit, or for '' of what is staged. */
  changedLines(hash: string): LineCounts | undefined {
    if (this.diffs.has(hash)) return this.diffs.get(hash);
    this.wantedDiffs.add(hash);
    this.unanswered++;
    return undefined;
  }

  async load(): Promise<void> {
    await Promise.all([this.loadHistory(), this.loadDiffs()]);
  }

  private async loadHistory(): Promise<void> {
    if (!this.wantsHistory) return;
    this.precedents ??= isProject(this.workspace) ? await readPrecedents(this.workspace, this.base) : [];
  }

  private async loadDiffs(): Promise<void> {
    const { git } = this.workspace;
    const hashes = [...this.wantedDiffs].filter((hash) => !this.diffs.has(hash));
    if (hashes.length === 0) return;
    const counted = await (hashes.includes('') ? countStagedLines(git) : countChangedLines(git, hashes));
    for (const hash of hashes) this.diffs.set(hash, counted && (counted.get(hash) ?? new Map()));
  }
}
