// What happened on a change, as its messages tell it.
import { type Account, type ChangeMessage, isSameAccount } from './change.ts';
import { type Comment, WHOLE_CHANGE_PATH } from './threads.ts';

const UPLOAD = /^Uploaded patch set \d+/;
const MERGE = /^Change has been successfully (?:merged|cherry-picked|rebased|pushed)/;
const FOOTNOTE = /^(?:\(\d+ (?:inline )?comments?\)|\(Performed by .* on behalf of .*\)|Bot data: .*)$/;

function votesIn(heading: string): ChangeMessage['votes'] {
  return heading.split(' ').flatMap((word) => {
    const [, removed, label = removed, value = 0] = /^(?:-([A-Za-z][\w-]*)|([\w-]+?)([+-]\d+))\.?$/.exec(word) ?? [];
    return label ? [{ label, value: Number(value) }] : [];
  });
}

/** Takes apart "Patch Set 2: Code-Review+1\n\n(1 comment)\n\nThanks." and the other forms that Gerrit writes. */
export function parseMessageText(raw: string): Pick<ChangeMessage, 'kind' | 'votes' | 'text' | 'comments'> {
  const [heading = '', ...rest] = raw.replaceAll('\r\n', '\n').split('\n');
  const removed = /^Removed ([\w-]+?)[+-]\d+ by /.exec(heading)?.[1];
  if (removed) return { kind: 'notice', votes: [{ label: removed, value: 0 }], text: '', comments: 0 };
  // The change's status says as much.
  if (MERGE.test(heading)) return { kind: 'notice', votes: [], text: '', comments: 0 };
  if (UPLOAD.test(heading)) return { kind: 'upload', votes: votesIn(heading), text: '', comments: 0 };
  const isReview = /^Patch Set \d+:(?: -?[\w-]+?[+-]\d+| -[\w-]+)* ?$/.test(heading);
  const lines = isReview ? rest : [heading, ...rest];
  const text = lines.filter((line) => !FOOTNOTE.test(line)).join('\n');
  const comments = Number(/^\((\d+) (?:inline )?comments?\)$/m.exec(raw)?.[1] ?? 0);
  return { kind: isReview ? 'review' : 'notice', votes: isReview ? votesIn(heading) : [], text: text.trim(), comments };
}

/** Gerrit publishes a review's message and its comments under one author and time. */
export function belongsTo(comment: Comment, { author, date }: ChangeMessage): boolean {
  return comment.updated === date && isSameAccount(comment.author, author);
}

/** Gerrit's web page sends the text of a review as a comment on the whole change. This puts it in its message. */
export function withCoverComments(messages: ChangeMessage[], comments: Comment[]): ChangeMessage[] {
  const covers = comments.filter(({ path }) => path === WHOLE_CHANGE_PATH);
  return messages.map((message) => {
    const own = message.comments > 0 ? covers.filter((comment) => belongsTo(comment, message)) : [];
    const text = [message.text, ...own.map((comment) => comment.message.trim())].filter(Boolean).join('\n\n');
    return { ...message, text, comments: Math.max(message.comments - own.length, 0) };
  });
}

/** A bare vote, such as the one that starts the tests, is no sign that the user has read anything. */
function isAnswer({ kind, text, comments }: ChangeMessage): boolean {
  return kind === 'upload' || (kind === 'review' && (text !== '' || comments > 0));
}

/** The messages of others since `user` last uploaded or wrote. */
export function messagesSince(messages: ChangeMessage[], user: Account): ChangeMessage[] {
  const isOwn = ({ author }: ChangeMessage): boolean => isSameAccount(author, user);
  const last = messages.findLastIndex((message) => isOwn(message) && isAnswer(message));
  return messages.slice(last + 1).filter((message) => !isOwn(message));
}
