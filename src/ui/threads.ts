import { relative, resolve } from 'node:path';
import { nameOf } from '../model/change.ts';
import { type Comment, MESSAGE_PATH, suggestionOf, WHOLE_CHANGE_PATH } from '../model/threads.ts';
import { counted } from '../model/words.ts';
import type { Discussion } from '../workflows/review/comments.ts';
import type { PlacedThread } from '../workflows/review/places.ts';
import { style } from './style.ts';
import { describeVotes } from './votes.ts';
import { wrap } from './wrap.ts';

const MOST_CODE_LINES = 8;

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

function renderComment({ author, message, draft, replacements }: Comment, width: number): string {
  const speaker = draft ? style.yellow('You (draft, not sent):') : style.bold(`${nameOf(author)}:`);
  let inFence = false;
  const lines = message
    .trim()
    .split('\n')
    .map((line) => {
      if (line.startsWith('```')) inFence = !inFence;
      return wrap(line, inFence ? Number.POSITIVE_INFINITY : width, '    ');
    });
  const edits = (replacements ?? []).map(
    ({ path, range, replacement }) =>
      `    Suggested for ${path}:${range.start_line}:\n${replacement.trimEnd().replace(/^/gm, '      ')}`,
  );
  return [`  ${speaker}`, ...lines, ...edits].join('\n');
}

function dedented(lines: string[]): string[] {
  const margin = Math.min(...lines.filter((line) => line.trim() && line !== '...').map((line) => line.search(/\S/)));
  return lines.map((line) => (line === '...' ? line : line.slice(margin).replaceAll('\t', '    ')));
}

export function renderThread(thread: PlacedThread, view: ThreadView): string {
  const { handle, code, comments, draft, root } = thread;
  const remarks = [
    `patch set ${root.patchSet}`,
    root.side === 'PARENT' && 'old version',
    thread.outdated && 'edited since',
    !thread.unresolved && 'resolved',
    suggestionOf(thread) && 'suggests an edit',
  ];
  const shown = dedented(code.length > MOST_CODE_LINES ? [...code.slice(0, MOST_CODE_LINES - 1), '...'] : code);
  return [
    `${style.bold(placeOf(thread, view))}: ${style.cyan(`[${handle}]`)} ${style.dim(remarks.filter(Boolean).join(', '))}`,
    ...shown.map((line) => `  ${style.dim('|')} ${line.slice(0, 300)}`),
    ...[...comments, ...(draft ? [draft] : [])].map((comment) => renderComment(comment, view.width)),
    '',
  ].join('\n');
}

export function renderDiscussion({ change, threads, hidden }: Discussion, view: ThreadView): string {
  const votes = describeVotes(change.review?.votes ?? []);
  const open = threads.filter(({ unresolved }) => unresolved).length;
  const rest = hidden > 0 ? `; --all also shows ${hidden} resolved` : '';
  return [
    style.bold(`Change ${change.number}: ${change.subject}`),
    change.url,
    `Votes: ${votes.join('; ') || 'none yet'}`,
    '',
    ...threads.map((thread) => renderThread(thread, view)),
    `${open > 0 ? counted(open, 'unresolved thread') : 'No unresolved threads'}${rest}.`,
  ].join('\n');
}

export function discussionsAsJson(discussions: Discussion[]): object {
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
    threads: discussions.flatMap(({ change, threads }) =>
      threads.map((thread) => ({
        ...{ handle: thread.handle, path: thread.path, line: thread.line, unresolved: thread.unresolved },
        ...{ change: change.number, patchSet: thread.root.patchSet, outdated: thread.outdated, code: thread.code },
        suggestsEdit: suggestionOf(thread) !== undefined,
        comments: thread.comments.map(commentAsJson),
        draft: thread.draft && commentAsJson(thread.draft),
      })),
    ),
  };
}
