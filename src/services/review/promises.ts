// Which edits a reply that was written without --apply speaks for: all that are at or near its thread.
import { join } from 'node:path';
import { readBlobs, writeBlob } from '../../git/blobs.ts';
import { hunksBetweenBlobs } from '../../git/changed-lines.ts';
import { type AppliedEdit, editOfHunk, isMadeIn } from '../../model/applied-edit.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { type Hunk, mapLines } from '../../model/line-map.ts';
import { changeIdOf } from '../../model/message.ts';
import { type Comment, lastLineOfRange, type Thread } from '../../model/threads.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import { regularContent } from '../../system/files.ts';
import type { Project } from '../project/project.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { mailedVersions } from '../server/mailed.ts';
import { promisedEdits } from '../server/reply-marks.ts';
import { readStack, workOf } from '../stack/stack.ts';
import { movesSince, versionOf } from './places.ts';
import type { ReviewTarget } from './target.ts';

/** A fix may only add lines, such as a check above the ones that were commented on. */
const NEARBY_LINES = 3;

/** The text of a file before and after something was done to it. */
type Step = [from: string, to: string];

function textOf(content: Buffer | undefined): string {
  return String(content ?? '').replaceAll('\r', '');
}

async function textAt({ git }: Project, revision: string, paths: string[]): Promise<string> {
  const names = paths.map((path) => `${revision}:${path}`);
  return textOf((await readBlobs(git, names)).find(Boolean));
}

async function hunksOf({ git }: Project, [from, to]: Step): Promise<Hunk[]> {
  return from === to ? [] : hunksBetweenBlobs(git, await writeBlob(git, from), await writeBlob(git, to));
}

async function hunksNear(
  project: Project,
  { line = 1, range }: Comment,
  reviewed: string,
  step: Step,
): Promise<Hunk[]> {
  const hunks = await hunksOf(project, step);
  const earlier = hunks.length > 0 ? await hunksOf(project, [reviewed, step[0]]) : [];
  // Line 0 lets in what is added at the very top.
  const follow = (at: number): number => (at < 1 ? 0 : mapLines(earlier, at, at).line);
  const first = follow((range?.start_line ?? line) - NEARBY_LINES);
  const last = follow((range ? lastLineOfRange(range) : line) + NEARBY_LINES);
  return hunks.filter((hunk) => mapLines([hunk], first, last).changed);
}

/** A step that the change does not have. Edits that the text `mailed` has too belong to a change higher up. */
interface OutsideStep {
  step: Step;
  mailed?: string;
}

/** The commits above the change's, where a fix may have gone by a slip, and the work tree. */
async function stepsOutside(project: Project, commit: Commit, paths: string[]): Promise<OutsideStep[]> {
  const stack = await readStack(project);
  const above = stack.commits.slice(stack.commits.findIndex(({ hash }) => hash === commit.hash) + 1);
  const steps: OutsideStep[] = [];
  for (const { hash, message } of above.filter(({ files }) => files.some(({ path }) => paths.includes(path)))) {
    const [sent] = await mailedVersions(project, workOf(project, stack), changeIdOf(message) ?? '');
    const step: Step = [await textAt(project, `${hash}^`, paths), await textAt(project, hash, paths)];
    steps.push({ step, mailed: sent && (await textAt(project, sent.hash, paths)) });
  }
  const onDisk = regularContent(join(project.root, paths[0] ?? ''));
  return onDisk ? [...steps, { step: [await textAt(project, stack.head, paths), textOf(onDisk)] }] : steps;
}

/** Each step is looked at by itself, so that no edit can stand in for another. */
async function editsByHand(project: Project, target: ReviewTarget, { root }: Thread): Promise<AppliedEdit[]> {
  const { change, commit } = target;
  const version = versionOf(target, root);
  if (!commit || !version || !root.line || root.side === 'PARENT' || !isPlainTreePath(root.path)) return [];
  const patchSets = change.patchSets.filter(({ number }) => number === root.patchSet);
  await fetchPatchSets(project, patchSets).catch(ignoreFailure);
  const reviewed = await textAt(project, version, [root.path]);
  if (!reviewed) return [];
  const moves = await movesSince(project, version, [root.path]);
  const paths = [...new Set([moves.get(root.path)?.path ?? root.path, root.path])];
  const committed = await textAt(project, commit.hash, paths);
  const editsIn = async (step: Step, lacking: string): Promise<AppliedEdit[]> =>
    (await hunksNear(project, root, reviewed, step)).map((hunk) => editOfHunk(paths, lacking, step, hunk));
  const edits: AppliedEdit[] = [];
  for (const edit of await editsIn([reviewed, committed], reviewed)) edits.push({ ...edit, committed: true });
  for (const { step, mailed } of await stepsOutside(project, commit, paths))
    edits.push(...(await editsIn(step, committed)).filter((edit) => !mailed || !isMadeIn(mailed, edit)));
  return edits;
}

/** Of the edits that were applied for the thread or made by hand, those that are in the work tree. */
export async function editsBehind(project: Project, target: ReviewTarget, thread: Thread): Promise<AppliedEdit[]> {
  const earlier = promisedEdits(project, target.change.number).filter(({ handle }) => handle === thread.handle);
  return [...earlier, ...(await editsByHand(project, target, thread))].filter((edit) => {
    const content = regularContent(join(project.root, edit.paths[0] ?? ''));
    return content !== undefined && isMadeIn(content.toString(), edit);
  });
}

/** The file of an edit near the thread that `sent`, the change's newest patch set, does not have. */
export async function nearbyEditLacking(
  project: Project,
  target: ReviewTarget,
  thread: Thread,
  sent: Commit,
): Promise<string | undefined> {
  const isAmended = target.commit?.hash !== sent.hash;
  for (const edit of await editsByHand(project, target, thread)) {
    if (!edit.committed || (isAmended && !isMadeIn(await textAt(project, sent.hash, edit.paths), edit)))
      return edit.paths[0];
  }
  return undefined;
}
