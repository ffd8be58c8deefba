import { statSync, utimesSync } from 'node:fs';
import { acceptsAsItIs, findEditor, runEditor } from '../../git/editor.ts';
import type { SavedMessage } from '../../journal/drafts.ts';
import { GcrError } from '../../model/errors.ts';
import { buildForm, commentMarkFor, readForm, stripSpace, typedTextOf } from '../../model/message-form.ts';
import type { Project } from '../project/project.ts';

export interface EditRequest {
  text: string;
  help: string[];
  diff?: string;
  /** How to do without an editor. */
  instead: string;
  /** Leaving the editor without saving cancels, though the text would do as it is. */
  mustSave?: boolean;
}

/** A file's time is set back by this much, so that saving it shows on any file system. */
const BACKDATE_MS = 5000;

export function savedText(draft: SavedMessage): string | undefined {
  const text = draft.read();
  return (text && typedTextOf(text)) || undefined;
}

function helpOnDraft(draft: SavedMessage): string[] {
  const text = savedText(draft);
  if (!text) return [];
  if (!draft.isStale()) return ['This is the text that you typed last time.', ''];
  return [
    'The message has changed since you typed this:',
    '',
    ...text.split('\n').map((line) => `    ${line}`.trimEnd()),
  ];
}

/**
 * Lets the user edit text, starting from the saved draft if there is one. What they type stays in the draft until
 * the caller discards it.
 */
export async function editText(project: Project, draft: SavedMessage, request: EditRequest): Promise<string> {
  const { dialog } = project.context;
  const editor = await findEditor(project, dialog.hasTerminal);
  if (!editor) throw new GcrError('there is no terminal to open an editor in', { next: request.instead });
  const saved = draft.isStale() ? undefined : savedText(draft);
  const start = saved ?? request.text;
  const help = [...helpOnDraft(draft), ...request.help];
  const form = buildForm(start, commentMarkFor(start, project.config.commentMark), help, request.diff);
  draft.save(form.text);
  const shownAt = new Date(Date.now() - BACKDATE_MS);
  utimesSync(draft.path, shownAt, shownAt);
  const modified = (): number | undefined => statSync(draft.path, { throwIfNoEntry: false })?.mtimeMs;
  const unsaved = modified();
  const collect = (): string => {
    const text = readForm(draft.read() ?? '', form, project.config.get('commit.cleanup'));
    if (!text.trim() && saved) draft.save(saved);
    else if (text.trim() && stripSpace(text) !== stripSpace(request.text)) draft.save(text);
    else draft.discard();
    return text;
  };
  try {
    await runEditor(project.git, editor, draft.path);
  } catch (error) {
    collect();
    throw error;
  }
  const isCancelled = request.mustSave && !acceptsAsItIs(editor) && modified() === unsaved;
  const text = collect();
  if (!isCancelled) return text;
  throw new GcrError('the message was not saved, so nothing was committed', {
    next: 'Run the command again, and save the message before you leave the editor.',
  });
}

/** Adds to an error where the typed text is, if any is kept. */
export function mentionDraft(error: unknown, draft: SavedMessage, command: string): unknown {
  if (error instanceof GcrError && draft.exists()) {
    error.next.push(`Your text is saved in ${draft.path}; the next '${command}' starts from it.`);
  }
  return error;
}
