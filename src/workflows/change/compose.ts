import { resolve } from 'node:path';
import { committerIdent, patchToCommit, pathsToCommit } from '../../git/staging.ts';
import { SavedMessage, savedNewMessage } from '../../journal/drafts.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { isTrue } from '../../model/git-config.ts';
import { LIMITS } from '../../model/limits.ts';
import { changeIdOf, isTrailer, splitFooter, subjectOf, withTrailer } from '../../model/message.ts';
import { stripSpace, withoutComments } from '../../model/message-form.ts';
import { listed } from '../../model/words.ts';
import { editText, savedText } from '../../services/message/editing.ts';
import { finishMessage } from '../../services/message/finishing.ts';
import type { Project } from '../../services/project/project.ts';
import type { Stack } from '../../services/stack/stack.ts';
import { readText } from '../../system/files.ts';
import { reminder } from './reminder.ts';

export interface MessageOptions {
  all?: boolean;
  /** Keep the message; do not open the editor. */
  quick?: boolean;
  message?: string;
  signoff?: boolean;
  newId?: boolean;
  /** The issue that the change fixes, as it is written in this repository. */
  issue?: { reference: string; title?: string };
}

export function draftFor(project: Project, amended: Commit | undefined): SavedMessage {
  if (!amended) return savedNewMessage(project, project.head.branch);
  return new SavedMessage(project, `amend-${changeIdOf(amended.message) ?? amended.hash}`, amended.message);
}

function fileHelp(paths: string[]): string[] {
  if (paths.length === 0) return ["No file is staged. To include your edits, cancel and run 'git add' first."];
  const indented = paths.map((path) => `    ${path}`);
  return ['Files in this change:', ...listed(indented, 30).split('\n')];
}

/** Where a new message starts, and whether it may be committed unedited. */
async function opening(project: Project, paths: string[], { issue }: MessageOptions): Promise<[string, boolean]> {
  const template = project.config.get('commit.template')?.replace(/^~(?=\/)/, project.context.home);
  const templateText = template && readText(resolve(project.root, template), LIMITS.messageBytes);
  if (templateText && !issue) return [templateText, false];
  const { subjectFromTitle, suggestPrefix } = await import('../../services/message/prefix.ts');
  const prefix = await suggestPrefix(project, paths);
  if (!issue?.title) return [prefix ? `${prefix}: ` : '', false];
  return [subjectFromTitle(issue.title, paths, prefix), true];
}

/** The files of the commit to be made, and its patch if commit.verbose asks for that. */
async function contentsOf(
  { git, config }: Project,
  stack: Stack,
  amended: Commit | undefined,
  { all = false }: MessageOptions,
): Promise<[paths: string[], patch: string]> {
  if (amended && amended.hash !== stack.head) return [amended.files.map(({ path }) => path), ''];
  const base = amended?.parents[0] ?? stack.head;
  const verbose = isTrue(config.get('commit.verbose') ?? '');
  return Promise.all([pathsToCommit(git, base, all), verbose ? patchToCommit(git, base, all) : '']);
}

async function typeMessage(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  options: MessageOptions,
): Promise<string> {
  const [paths, diff] = await contentsOf(project, stack, amended, options);
  const [start, usable] = amended ? [amended.message, true] : await opening(project, paths, options);
  // A template's comments are help, not text to keep.
  const mark = project.config.commentMark?.replace(/^auto$/, '#') ?? '#';
  const templateHelp = usable ? [] : start.split('\n').filter((line) => line.startsWith(mark));
  const text = withIssue(usable ? start : withoutComments(start, mark), options);
  const files = fileHelp(paths);
  const formHelp =
    templateHelp.length > 0 ? templateHelp.map((line) => line.slice(mark.length).trim()) : await reminder(project);
  const said = await (await import('../../services/project/issue-remarks.ts')).remarksForEditor(project, text);
  const typed = await editText(project, draftFor(project, amended), {
    text,
    help: amended ? [...said, ...files] : [...formHelp, '', ...said, ...files],
    diff,
    mustSave: !amended && (usable || project.context.dialog.hasTerminal),
    instead: `Give the message with -m${amended ? ', or keep it with -q' : ''}.`,
  });
  if (usable || stripSpace(typed) !== stripSpace(text)) return typed;
  throw new GcrError('no message was written, so nothing was committed', {
    next: "Run 'gcr change' again and write one.",
  });
}

function withIssue(message: string, { issue }: MessageOptions): string {
  if (!issue || new RegExp(`#${issue.reference.split('#')[1]}\\b`).test(message)) return message;
  const { above, footer } = splitFooter(message);
  const fixes = `Fixes ${issue.reference}`;
  if (footer.some(isTrailer)) return [...above, fixes, '', ...footer, ''].join('\n');
  return `${message.replace(/\n$/, '')}\n\n${fixes}\n`;
}

function givenMessage(project: Project, message: string): string {
  const cleanup = project.config.get('commit.cleanup');
  if (cleanup === 'verbatim') return message.replace(/\n?$/, '\n');
  return stripSpace(cleanup === 'strip' ? withoutComments(message, project.config.commentMark ?? '#') : message);
}

/** The final message for a new commit, or for the one that replaces `amended`. */
export async function composeMessage(
  project: Project,
  stack: Stack,
  amended: Commit | undefined,
  options: MessageOptions,
): Promise<string> {
  const draft = draftFor(project, amended);
  const saved = savedText(draft);
  const kept = options.quick ? (amended?.message ?? saved) : undefined;
  const untyped = options.message === undefined ? kept : givenMessage(project, options.message);
  let message =
    untyped === undefined ? await typeMessage(project, stack, amended, options) : withIssue(untyped, options);
  if (options.signoff && message.trim()) {
    const identity = await committerIdent(project.git);
    message = withTrailer(message, `Signed-off-by: ${identity.slice(0, identity.lastIndexOf('>') + 1)}`);
  }
  const isRetitled = !amended && saved && changeIdOf(saved) && subjectOf(saved) !== subjectOf(message);
  const lineage =
    isRetitled && !options.newId
      ? await (await import('./undone.ts')).lineageAfter(project, stack, saved, options)
      : { previous: amended?.message ?? saved, newId: options.newId };
  return finishMessage(project, message, stack.upstream.branch, lineage);
}
