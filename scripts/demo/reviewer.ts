// The scripted reviewer. It remembers nothing: each move follows from what is on the server.
import type { Gerrit } from '../../test/support/gerrit.ts';
import { PROJECT } from './sample.ts';

const WHOLE_CHANGE = '/PATCHSET_LEVEL';

export interface Remark {
  path: string;
  line?: number;
  message: string;
}

export function suggesting(message: string, replacement: string): string {
  return `${message}\n\n\`\`\`suggestion\n${replacement}\n\`\`\``;
}

function byPath(comments) {
  const grouped = new Map();
  for (const { path, ...comment } of comments) grouped.set(path, [...(grouped.get(path) ?? []), comment]);
  return Object.fromEntries(grouped);
}

export class Reviewer {
  constructor(
    private readonly gerrit: Gerrit,
    private readonly account,
  ) {}

  changes() {
    return this.gerrit.changes(PROJECT);
  }

  private get(change, path) {
    return this.gerrit.api('GET', `/changes/${change._number}/${path}`, undefined, this.account);
  }

  /** Names the patch set that was read, since a newer one may arrive meanwhile. */
  private post(change, review) {
    return this.gerrit.review(change, review, this.account, change.current_revision);
  }

  comment(change, remarks: Remark[]) {
    const comments = byPath(remarks.map((remark) => ({ ...remark, unresolved: true })));
    return this.post(change, { message: 'Thank you for the change.', comments });
  }

  /** The last comment of each thread. */
  private async lastWords(change) {
    const comments = Object.entries<object[]>(await this.get(change, 'comments'))
      .flatMap(([path, list]) => list.map((comment) => ({ ...comment, path })))
      .sort((a, b) => a.updated.localeCompare(b.updated));
    const byId = new Map(comments.map((comment) => [comment.id, comment]));
    const rootOf = (comment) => (byId.has(comment.in_reply_to) ? rootOf(byId.get(comment.in_reply_to)) : comment);
    // Times are in whole seconds, so a comment that has an answer is ruled out by name.
    const answered = new Set(comments.map((comment) => comment.in_reply_to));
    const unanswered = comments.filter(({ id }) => !answered.has(id));
    return [...new Map(unanswered.map((comment) => [rootOf(comment).id, comment])).values()];
  }

  private async addedLines(change) {
    const files = `revisions/${change.current_revision}/files`;
    const added: { path: string; line: number; text: string }[] = [];
    for (const path of Object.keys(await this.get(change, files)).filter((name) => !name.startsWith('/'))) {
      const { content, binary } = await this.get(change, `${files}/${encodeURIComponent(path)}/diff`);
      let line = 0;
      for (const { ab = [], b = [], skip = 0 } of binary ? [] : content) {
        line += ab.length + skip;
        for (const text of b) added.push({ path, line: ++line, text });
      }
    }
    return added.filter(({ text }) => text.trim() !== '');
  }

  /** A question that suits any change and, if it adds a documented function, a suggested edit. */
  private async firstRemarks(change): Promise<Remark[]> {
    const added = await this.addedLines(change);
    const code = added.find(({ text }) => !text.trim().startsWith('//'));
    const question = { path: code?.path ?? WHOLE_CHANGE, line: code?.line, message: 'How did you test this?' };
    const doc = added.find(({ text }, at) => text.startsWith('//') && added[at + 1]?.text.startsWith('func '));
    if (!doc) return [question];
    const message = suggesting('If this holds, please say so.', `${doc.text}\n// It is safe for concurrent use.`);
    return [{ path: doc.path, line: doc.line, message }, question];
  }

  /** Makes the move that is due on a change, if any, and tells what it was. */
  async takeTurn(change): Promise<'commented on' | 'answered on' | 'approved' | undefined> {
    if (change.status !== 'NEW' || change.work_in_progress || change.is_private) return undefined;
    const isMine = ({ author }) => author?._account_id === this.account.id;
    if (!change.messages.some(isMine)) {
      await this.comment(change, await this.firstRemarks(change));
      return 'commented on';
    }
    const open = (await this.lastWords(change)).filter(({ unresolved }) => unresolved);
    const replies = open.filter((comment) => !isMine(comment));
    for (const { path, line, id, patch_set } of replies) {
      const answer = { path, line, in_reply_to: id, message: 'Thanks, that settles it.', unresolved: false };
      await this.gerrit.review(change, { comments: byPath([answer]) }, this.account, patch_set);
    }
    if (replies.length > 0) return 'answered on';
    const votes = change.labels['Code-Review'].all ?? [];
    if (open.length > 0 || votes.some((vote) => vote._account_id === this.account.id && vote.value === 2)) {
      return undefined;
    }
    await this.post(change, { message: 'Looks good to me.', labels: { 'Code-Review': 2 } });
    return 'approved';
  }
}
