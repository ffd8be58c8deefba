import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findEditor, runEditor } from '../../git/editor.ts';
import { editorAt } from '../../git/editor-position.ts';
import { GcrError } from '../../model/errors.ts';
import type { Thread } from '../../model/threads.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import type { Project } from '../../services/project/project.ts';
import { placeThreads } from '../../services/review/places.ts';
import type { ReviewTarget } from '../../services/review/target.ts';

/** The path comes from the server, so it must be a file of the work tree, with no link on the way. */
function fileOf({ root }: Project, path: string): string | undefined {
  const file = join(realpathSync(root), path);
  return isPlainTreePath(path) && existsSync(file) && realpathSync(file) === file && statSync(file).isFile()
    ? file
    : undefined;
}

/** Opens the thread's file in the user's editor, at the line where its code is now. */
export async function openThread(project: Project, target: ReviewTarget, thread: Thread): Promise<void> {
  const { context } = project;
  if (!target.commit) {
    const { number } = target.change;
    throw new GcrError(`change ${number} is not checked out`, { next: `Run 'gcr change ${number}' first.` });
  }
  // An edit for an earlier thread may have moved the line.
  const [{ path = '', line = undefined } = {}] = await placeThreads(project, target, [thread]);
  const file = fileOf(project, path);
  if (!file)
    throw new GcrError(`thread ${thread.handle} is not on a file of the work tree`, {
      next: "Run 'gcr comments' to read it.",
    });
  const editor = await findEditor(project, context.dialog.hasTerminal);
  if (!editor)
    throw new GcrError('the editor needs a terminal', { next: `Open ${path}${line ? `:${line}` : ''} yourself.` });
  context.trace(`open ${path}${line ? `:${line}` : ''} in the editor`);
  if (context.dryRun) return;
  const before = readFileSync(file);
  await runEditor(project.git, ...editorAt(editor, file, line));
  if (!existsSync(file) || !before.equals(readFileSync(file)))
    context.dialog.say(`${path} is edited; 'gcr change -a -q' adds that to the change.`);
}
