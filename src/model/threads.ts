import { type Account, isSameAccount } from './change.ts';

/** Lines count from 1 and characters from 0; the end is exclusive. */
export interface Range {
  start_line: number;
  start_character: number;
  end_line: number;
  end_character: number;
}

/** A range that ends at the very start of a line does not cover it. */
export function lastLineOfRange({ start_line, end_line, end_character }: Range): number {
  return Math.max(start_line, end_line - (end_character === 0 ? 1 : 0));
}

export interface Replacement {
  path: string;
  range: Range;
  replacement: string;
}

export interface Comment {
  id: string;
  inReplyTo?: string;
  path: string;
  patchSet: number;
  /** Absent for a comment on a whole file. */
  line?: number;
  range?: Range;
  /** 'PARENT' for a comment on the old version of the file. */
  side?: string;
  parent?: number;
  author: Account;
  message: string;
  /** ISO 8601. */
  updated: string;
  unresolved: boolean;
  draft: boolean;
  /** A structured suggested edit. */
  replacements?: Replacement[];
}

export interface Thread {
  handle: string;
  root: Comment;
  /** The published comments, oldest first. */
  comments: Comment[];
  /** The user's unsent replies, oldest first. One from gcr may stand beside one from the browser. */
  drafts: Comment[];
  /** As published. */
  unresolved: boolean;
}

export const MESSAGE_PATH = '/COMMIT_MSG';
export const WHOLE_CHANGE_PATH = '/PATCHSET_LEVEL';

/** The reply that resolves a thread and claims no fix. */
export const ACKNOWLEDGED = 'Acknowledged';

const HANDLE_LENGTH = 5;

/** The start of the id. The later of two that clash gets a longer one, so a handle never changes. */
function handleFor(id: string, taken: Set<string>): string {
  const letters = id.toLowerCase().replace(/[^a-z0-9]/g, '');
  let handle = letters.slice(0, HANDLE_LENGTH);
  while (taken.has(handle)) handle += letters[handle.length] ?? 'x';
  taken.add(handle);
  return handle;
}

/** Threads as Gerrit builds them: forks flattened by time, a reply with no parent a root, the last word deciding. */
export function buildThreads(all: Comment[]): Thread[] {
  const inTime = (a: Comment, b: Comment): number => (`${a.updated} ${a.id}` < `${b.updated} ${b.id}` ? -1 : 1);
  const published = all.filter((comment) => !comment.draft).sort(inTime);
  const ids = new Set(published.map(({ id }) => id));
  const replies = new Map<string | undefined, Comment[]>();
  for (const comment of published) replies.set(comment.inReplyTo, [...(replies.get(comment.inReplyTo) ?? []), comment]);
  const unsent = all.filter((comment) => comment.draft).sort(inTime);
  const taken = new Set<string>();

  return published
    .filter(({ inReplyTo }) => inReplyTo === undefined || !ids.has(inReplyTo))
    .map((root) => {
      // Times have a grain of one second, so a reply is let in only once its parent is placed.
      const comments: Comment[] = [];
      const waiting = [root];
      for (let next = waiting.shift(); next; next = waiting.sort(inTime).shift()) {
        comments.push(next);
        waiting.push(...(replies.get(next.id) ?? []));
      }
      const drafts = comments.flatMap(({ id }) => unsent.filter(({ inReplyTo }) => inReplyTo === id));
      return {
        handle: handleFor(root.id, taken),
        root,
        comments,
        drafts,
        unresolved: comments.at(-1)?.unresolved ?? false,
      };
    });
}

/** The draft would resolve a thread whose last word it does not answer. */
export function isOvertaken(draft: Comment, { unresolved, comments }: Thread): boolean {
  return unresolved && !draft.unresolved && draft.inReplyTo !== comments.at(-1)?.id;
}

/** Open, with no reply of the owner's waiting or sent as its last word. */
export function isUnanswered(thread: Thread, owner: Account): boolean {
  const { unresolved, drafts, comments } = thread;
  return (
    unresolved &&
    drafts.every((draft) => isOvertaken(draft, thread)) &&
    !isSameAccount(comments.at(-1)?.author ?? {}, owner)
  );
}

export interface Suggestion {
  comment: Comment;
  replacements: Replacement[];
}

function fencedText(message: string): string | undefined {
  const lines = message.replaceAll('\r\n', '\n').split('\n');
  const start = lines.findIndex((line) => /^\s{0,3}`{3,20}suggestion\s*$/.test(line));
  const fence = lines[start]?.trim().replace('suggestion', '');
  const end = lines.findIndex((line, at) => at > start && line.trim() === fence);
  return start < 0 || end < 0
    ? undefined
    : lines
        .slice(start + 1, end)
        .map((line) => `${line}\n`)
        .join('');
}

function suggestionIn(comment: Comment, root: Comment): Suggestion | undefined {
  if (comment.replacements?.length) return { comment, replacements: comment.replacements };
  const replacement = fencedText(comment.message);
  const { line, range, side } = comment.line ? comment : root;
  if (replacement === undefined || !line || side === 'PARENT') return undefined;
  // As in Gerrit's web page, a fenced block replaces whole lines.
  const whole = {
    start_line: range?.start_line ?? line,
    start_character: 0,
    end_line: (range?.end_line ?? line) + 1,
    end_character: 0,
  };
  return { comment: comment.line ? comment : root, replacements: [{ path: comment.path, range: whole, replacement }] };
}

/** The latest edit that anyone in the thread has suggested. */
export function suggestionOf({ comments, root }: Thread): Suggestion | undefined {
  return comments.map((comment) => suggestionIn(comment, root)).findLast(Boolean);
}
