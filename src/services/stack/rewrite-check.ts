// The check that ends every rewrite. It reads the result from git, and shares no logic with what made it.

import { changedBetween } from '../../git/changed-files.ts';
import type { Git } from '../../git/git.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import {
  agrees,
  countLines,
  type Delta,
  deltaBetween,
  deltaOf,
  explainSurplus,
  type LineBalance,
  showLines,
} from './edits.ts';

/** One pending change, before and after. */
export interface Rewritten {
  before: Commit;
  /** Edits that it was asked to take on. */
  gains?: Delta[];
  /** Undefined if it is gone. */
  after: Commit | undefined;
  /** What it stands on now, or would. */
  base: string;
  /** The user resolved a conflict in it, so its edits are theirs to decide. Asked only if the edits differ. */
  isByHand?(): Promise<boolean>;
}

export interface RewriteReport {
  /** Each is a sentence, perhaps with lines below it. The rewrite is sound if there are none. */
  faults: string[];
  /** Gone because the upstream has their edits. */
  upstream: Commit[];
  /** Gone by the user's word. */
  dropped: Commit[];
}

/** A rename, a new mode or a new order of lines counts for nothing, so there the files tell. */
async function isInBase(git: Git, { before, base }: Rewritten): Promise<boolean> {
  if (before.files.length === 0) return true;
  const below = new Set((await changedBetween(git, deltaOf(before).from, base)).map(({ path }) => path));
  return before.files.some(({ path }) => below.has(path));
}

async function faultOf(git: Git, change: Rewritten, surplus: LineBalance): Promise<string | undefined> {
  const { before, gains = [], after, base } = change;
  const name = describeCommit(before);
  const { lost, stray } = await explainSurplus(git, surplus, [deltaOf(before), ...gains], base);
  if (lost.size > 0) return `${name} would lose edits:\n${showLines(lost)}`;
  if (stray.size > 0) return `${name} would get edits that are not its own:\n${showLines(stray)}`;
  return after || (await isInBase(git, change)) ? undefined : `${name} would vanish.`;
}

/** Even by hand, a change does not end by handing its edits to another. */
async function movedEdits(git: Git, gone: Commit, surpluses: Map<Rewritten, LineBalance>): Promise<string[]> {
  const own = await countLines(git, gone.files);
  return [...surpluses].flatMap(([{ before, after }, surplus]) => {
    const moved = [...own].filter(([line, count]) => count > 0 && /\w/.test(line) && agrees(surplus, [line, -1]));
    if (!after || moved.length === 0) return [];
    return `Edits of ${describeCommit(gone)} would move into ${describeCommit(before)}:\n${showLines(moved)}`;
  });
}

/** Each change is still there with its own edits, or is upstream, or was dropped by the user; and none has another's. */
export async function checkRewrite(git: Git, rewritten: Rewritten[]): Promise<RewriteReport> {
  const report: RewriteReport = { faults: [], upstream: [], dropped: [] };
  const byHand = new Map<Rewritten, LineBalance>();
  for (const change of rewritten) {
    const { before, gains = [], after } = change;
    const surplus = await countLines(
      git,
      [before, ...gains].flatMap(({ files }) => files),
      after?.files,
    );
    if (after && surplus.size === 0) continue;
    if (await change.isByHand?.()) {
      byHand.set(change, surplus);
      if (!after) report.dropped.push(before);
      continue;
    }
    const fault = await faultOf(git, change, surplus);
    if (fault) report.faults.push(fault);
    else if (!after) report.upstream.push(before);
  }
  for (const gone of [...report.dropped, ...report.upstream])
    report.faults.push(...(await movedEdits(git, gone, byHand)));
  return report;
}

/** Uncommitted work: a commit, and the tree of the index or the files. */
export type Uncommitted = [head: string, tree: string];

export async function checkUncommitted(git: Git, before: Uncommitted, after: Uncommitted): Promise<string[]> {
  const [was, is] = await Promise.all([deltaBetween(git, ...before), deltaBetween(git, ...after)]);
  const { lost } = await explainSurplus(git, await countLines(git, was.files, is.files), [was], is.from);
  return lost.size > 0 ? [`Uncommitted edits would be lost:\n${showLines(lost)}`] : [];
}
