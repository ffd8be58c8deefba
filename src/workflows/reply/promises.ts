// Which edits a reply that was written without --apply speaks for.
import { join } from 'node:path';
import { readBlobs } from '../../git/blobs.ts';
import { type AppliedEdit, appliedEdit, isMadeIn } from '../../model/applied-edit.ts';
import { isFixup } from '../../model/message.ts';
import { lastLineOfRange, type Thread } from '../../model/threads.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import type { Project } from '../../services/project/project.ts';
import { versionOf } from '../../services/review/places.ts';
import type { ReviewTarget } from '../../services/review/target.ts';
import { promisedEdits } from '../../services/server/reply-marks.ts';
import { readStack } from '../../services/stack/stack.ts';
import { regularContent } from '../../system/files.ts';

/** A fix may only add lines, such as a check above the ones that were commented on. */
const NEARBY_LINES = 3;

/** Any edit to the lines that a thread is about, unless it belongs to a change higher up. */
async function editByHand(project: Project, target: ReviewTarget, { root }: Thread): Promise<AppliedEdit[]> {
  const { git } = project;
  const { path, line, range } = root;
  const version = versionOf(target, root);
  if (!target.commit || !version || !line || root.side === 'PARENT' || !isPlainTreePath(path)) return [];
  const [reviewed, committed] = await readBlobs(git, [`${version}:${path}`, `${target.commit.hash}:${path}`]);
  if (!reviewed || !committed) return [];
  const [first, last] = range ? [range.start_line, lastLineOfRange(range)] : [line, line];
  const editWithin = (margin: number): AppliedEdit => {
    const passage = String(reviewed)
      .split('\n')
      .slice(Math.max(first - 1 - margin, 0), last + margin);
    return appliedEdit([path], String(reviewed), passage.join('\n'), '');
  };
  const edits = [editWithin(0), editWithin(NEARBY_LINES)].filter(({ before }) => before.text.trim());
  const onDisk = regularContent(join(project.root, path)) ?? committed;
  const edit = edits.find((each) => [committed, onDisk].some((file) => isMadeIn(String(file), each)));
  if (!edit) return [];
  if (isMadeIn(String(committed), edit)) return [{ ...edit, committed: true }];
  const [top] = await readBlobs(git, [`HEAD:${path}`]);
  if (!isMadeIn(String(top), edit)) return [edit];
  const { commits } = await readStack(project);
  return commits.some(({ message, files }) => isFixup(message) && files.some((file) => file.path === path))
    ? [edit]
    : [];
}

/** Of the edits that were applied for the thread or made by hand, those that are in the work tree. */
export async function editsBehind(project: Project, target: ReviewTarget, thread: Thread): Promise<AppliedEdit[]> {
  const earlier = promisedEdits(project, target.change.number).filter(({ handle }) => handle === thread.handle);
  const edits = earlier.length > 0 ? earlier : await editByHand(project, target, thread);
  return edits.filter((edit) => {
    const content = regularContent(join(project.root, edit.paths[0] ?? ''));
    return content !== undefined && isMadeIn(content.toString(), edit);
  });
}
