import { relative, resolve } from 'node:path';
import { nameOf } from '../model/change.ts';
import { saysSomething } from '../model/test-status.ts';
import { type Comment, MESSAGE_PATH, suggestionOf, WHOLE_CHANGE_PATH } from '../model/threads.ts';
import { indexBeyond } from '../model/width.ts';
import { counted } from '../model/words.ts';
import { hasNewComment } from '../services/review/news.ts';
import type { PlacedThread } from '../services/review/places.ts';
import type { Review } from '../workflows/comments/comments.ts';
import { messageAsJson, votesCast } from './change-messages.ts';
import { style } from './style.ts';
import { describeVotes } from './votes.ts';
import { wrap } from './wrap.ts';

const MOST_CODE_LINES = 8;
const LONGEST_CODE_LINE = 300;
const NEW = ` ${style.yellow('(new)')}`;

export interface ThreadView {
  root: string;
  cwd: string;
  width: number;
}

function placeOf({ path, line }: PlacedThread, { root, cwd }: ThreadView): string {
  if (path === WHOLE_CHANGE_PATH) return 'the whole change';
  if (path === MESSAGE_PATH) return 'the commit message';
  return (path.startsWith('/') ? path : relative(cwd, resolve(root, path))) + (line ? `:${line}` : '');
}

function clipped(line: string): string {
  return line.slice(0, indexBeyond(line, LONGEST_CODE_LINE));
}

function asDiff(removed: string[], added: string[]): string[] {
  return dedented([...removed, ...added]).map((line, at) =>
    at < removed.length ? style.red(`    - ${line}`.trimEnd()) : style.green(`    + ${line}`.trimEnd()),
  );
}

/** Folds the prose, leaves code alone, and shows a suggestion as a diff against the `replaced` lines. */
function renderMessage(message: string, replaced: string[], width: number): string[] {
  const lines = message.trim().split(/\r?\n/);
  const shown: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const [, fence, language] = /^ {0,3}(`{3,20})([^`]*)$/.exec(line) ?? [];
    if (!fence) {
      shown.push(wrap(line, width, '    '));
      continue;
    }
    const start = at++;
    while (at < lines.length && lines[at]?.trim() !== fence) at++;
    const isEdit = language?.trim() === 'suggestion' && at < lines.length && replaced.length > 0;
    const block = isEdit
      ? asDiff(replaced, lines.slice(start + 1, at))
      : lines.slice(start, at + 1).map((code) => code && `    ${code}`);
    shown.push(block.join('\n'));
  }
  return shown;
}

function renderComment(comment: Comment, { root, code }: PlacedThread, width: number): string {
  const { author, message, draft, replacements } = comment;
  const speaker = draft ? style.yellow('You (draft, not sent):') : style.bold(`${nameOf(author)}:`);
  // A reply on another patch set or line is about other code than the thread shows.
  const isOnCode = !comment.line || (comment.patchSet === root.patchSet && comment.line === root.line);
  const lines = renderMessage(message, isOnCode ? code.map(clipped) : [], width);
  const edits = (replacements ?? []).map(
    ({ path, range, replacement }) =>
      `    Suggested for ${path}:${range.start_line}:\n${replacement.trimEnd().replace(/^/gm, '      ')}`,
  );
  return [`  ${speaker}`, ...lines, ...edits].join('\n');
}

function dedented(lines: string[]): string[] {
  const margin = lines
    .filter((line) => line.trim() && line !== '...')
    .reduce((least, line) => Math.min(least, line.search(/\S/)), Number.POSITIVE_INFINITY);
  return lines.map((line) => (line === '...' ? line : line.slice(margin).replaceAll('\t', '    ')));
}

export function renderThread(thread: PlacedThread, view: ThreadView, isNew = false): string {
  const { handle, code, comments, drafts, root } = thread;
  const remarks = [
    `patch set ${root.patchSet}`,
    root.side === 'PARENT' && 'old version',
    thread.outdated && 'edited since',
    !thread.unresolved && 'resolved',
    suggestionOf(thread) && 'suggests an edit',
  ];
  const shown = dedented(code.length > MOST_CODE_LINES ? [...code.slice(0, MOST_CODE_LINES - 1), '...'] : code);
  return [
    `${style.bold(placeOf(thread, view))}: ${style.cyan(`[${handle}]`)} ${style.dim(remarks.filter(Boolean).join(', '))}${isNew ? NEW : ''}`,
    ...shown.map((line) => `  ${style.dim('|')} ${clipped(line)}`),
    ...[...comments, ...drafts].map((comment) => renderComment(comment, thread, view.width)),
    '',
  ].join('\n');
}

function renderChangeMessage(message: Review['messages'][number], width: number): string {
  const remarks = [`patch set ${message.patchSet}`, ...votesCast(message)].join(', ');
  const heading = `${style.bold(`${nameOf(message.author)}:`)} ${style.dim(remarks)}${message.isNew ? NEW : ''}`;
  return [heading, ...renderMessage(message.text, [], width), ''].join('\n');
}

export function renderDiscussion(
  { change, threads, hidden, news, messages, hiddenMessages }: Review,
  view: ThreadView,
): string {
  const votes = describeVotes(change.review?.votes ?? []);
  const open = threads.filter(({ unresolved }) => unresolved).length;
  const left = [hidden && `${hidden} resolved`, hiddenMessages && counted(hiddenMessages, 'older message')].filter(
    Boolean,
  );
  const rest = left.length > 0 ? `; --all also shows ${left.join(' and ')}` : '';
  return [
    style.bold(`Change ${change.number}: ${change.subject}`),
    change.url,
    wrap(`Votes: ${votes.join('; ') || 'none yet'}`, view.width, '  ').trimStart(),
    '',
    ...messages.map((message) => renderChangeMessage(message, view.width)),
    ...threads.map((thread) => renderThread(thread, view, hasNewComment(thread, news))),
    `${open > 0 ? counted(open, 'unresolved thread') : 'No unresolved threads'}${rest}.`,
  ].join('\n');
}

/** `isNamed` when the user named the change, which `gcr reply` may then have to be told too. */
export function howToAnswer(discussions: Review[], isNamed: boolean): string | undefined {
  const elsewhere = discussions.find(({ commit }) => !commit);
  const reply = `gcr reply${elsewhere ? ` --change ${elsewhere.change.number}` : ''}`;
  const threads = discussions.flatMap((discussion) => discussion.threads);
  if (threads.some(({ unresolved, drafts }) => unresolved && drafts.length === 0))
    return `Answer with '${reply}', or '${reply} HANDLE --done'.`;
  if (threads.some(({ drafts }) => drafts.length > 0))
    return `Send your replies with ${elsewhere ? '' : "'gcr mail' or "}'${reply} --send'.`;
  const addressed = discussions.find(({ change, news }) =>
    news.some(
      (message) => message.kind === 'review' && message.text && saysSomething(message, change.review?.messages ?? []),
    ),
  );
  if (!addressed) return undefined;
  const which = isNamed || discussions.length > 1 ? ` --change ${addressed.change.number}` : '';
  return `Answer a message with 'gcr reply${which} --send -m TEXT'.`;
}

export function discussionsAsJson(discussions: Review[]): object {
  const commentAsJson = ({ id, author, message, updated, patchSet, unresolved }: Comment): object => ({
    ...{ id, author: nameOf(author), email: author.email },
    ...{ message, updated, patchSet, unresolved },
  });
  return {
    version: 1,
    changes: discussions.map(({ change: { number, url, subject, status, current, review } }) => ({
      ...{ number, url, subject, status, patchSet: current.number },
      votes: review?.votes.map(({ label, value, by }) => ({ label, value, name: nameOf(by) })),
    })),
    messages: discussions.flatMap(({ change, messages }) =>
      messages.map((message) => ({ change: change.number, ...messageAsJson(message), new: message.isNew })),
    ),
    threads: discussions.flatMap(({ change, threads, news }) =>
      threads.map((thread) => ({
        ...{ handle: thread.handle, path: thread.path, line: thread.line, unresolved: thread.unresolved },
        ...{ change: change.number, patchSet: thread.root.patchSet, outdated: thread.outdated, code: thread.code },
        new: hasNewComment(thread, news),
        suggestsEdit: suggestionOf(thread) !== undefined,
        comments: thread.comments.map(commentAsJson),
        draft: thread.drafts.map(commentAsJson).at(-1),
      })),
    ),
  };
}
