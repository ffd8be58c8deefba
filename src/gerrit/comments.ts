import type { Change } from '../model/change.ts';
import type { Comment, Range, Replacement, Thread } from '../model/threads.ts';
import { type CallOptions, changePath, type GerritRest } from './server.ts';

interface CommentInfo {
  id: string;
  in_reply_to?: string;
  patch_set: number;
  line?: number;
  range?: Range;
  side?: string;
  parent?: number;
  author?: { _account_id?: number; name?: string; email?: string; username?: string };
  message?: string;
  updated: string;
  unresolved?: boolean;
  fix_suggestions?: { replacements: Replacement[] }[];
}

async function readList(rest: GerritRest, change: Change, draft: boolean, options?: CallOptions): Promise<Comment[]> {
  const byPath = await rest.get<Record<string, CommentInfo[]>>(
    `${changePath(change)}/${draft ? 'drafts' : 'comments'}`,
    options,
  );
  return Object.entries(byPath).flatMap(([path, comments]) =>
    comments.map(({ id, line, range, side, parent, author = {}, ...info }) => ({
      id,
      path,
      line,
      range,
      side,
      parent,
      draft,
      inReplyTo: info.in_reply_to,
      patchSet: info.patch_set,
      author: { id: author._account_id, name: author.name, email: author.email, username: author.username },
      message: info.message ?? '',
      updated: `${info.updated.slice(0, 19).replace(' ', 'T')}Z`,
      unresolved: info.unresolved ?? false,
      replacements: info.fix_suggestions?.[0]?.replacements,
    })),
  );
}

/** The published comments of every patch set. */
export function readComments(rest: GerritRest, change: Change, options?: CallOptions): Promise<Comment[]> {
  return readList(rest, change, false, options);
}

export function readDrafts(rest: GerritRest, change: Change, options?: CallOptions): Promise<Comment[]> {
  return readList(rest, change, true, options);
}

export type SavedDraft = Pick<Comment, 'id' | 'message'>;

/** Saves a reply as a draft, in place of `replaced` if that is given. Returns it as the server has it. */
export async function saveReply(
  rest: GerritRest,
  change: Change,
  thread: Thread,
  { message, unresolved, replaced }: { message: string; unresolved: boolean; replaced?: Comment },
): Promise<SavedDraft | undefined> {
  // A reply goes on its parent's patch set and repeats its place; Gerrit infers neither.
  const { id, path, line, range, side, parent, patchSet } = thread.comments.at(-1) ?? thread.root;
  const body = { in_reply_to: id, path, line, range, side, parent, message, unresolved };
  const target = replaced ? `${replaced.patchSet}/drafts/${encodeURIComponent(replaced.id)}` : `${patchSet}/drafts`;
  const isSaved = (draft: Comment): boolean =>
    draft.inReplyTo === id && draft.message === message.trim() && draft.unresolved === unresolved;
  const landed = async (): Promise<SavedDraft | undefined> => (await readDrafts(rest, change)).find(isSaved);
  return rest.write('PUT', `${changePath(change)}/revisions/${target}`, { body, landed });
}
