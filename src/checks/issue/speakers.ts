import type { IssueEvent, IssueThread, Post } from '../../github/thread.ts';
import { lazy } from '../../model/lazy.ts';
import type { Remark } from '../../model/remark.ts';
import { findGist } from './phrases.ts';
import { CODE, ownWords, sentencesOf } from './prose.ts';

/** A post, with who its author is to the project. */
export interface AttributedPost extends Post {
  role: Remark['role'] | 'other' | 'bot';
  /** The body less quotations and code. */
  words(): string;
}

const MEMBERS = ['OWNER', 'MEMBER', 'COLLABORATOR'];
// Many bots run on ordinary accounts, some of them members.
const BOT_LOGIN =
  /\[bot\]$|(?:^|[-_])(?:ro)?bot\d*$|^(?:gopherbot|gabyhelp|gobot|rustbot|rfcbot|bors|cueckoo|bazel-io)$/i;
/** Anyone can close, reopen or rename their own issue, and a template labels it in their name. */
const OPEN_TO_REPORTER: IssueEvent['kind'][] = ['labeled', 'closed', 'reopened', 'renamed'];
/** A paragraph that only routes the issue: a cc, or a command to a bot. */
const ROUTING = /^(?:\(?\/?(?:cc|attn|ping)\b(?:.*@|\W*$)|\/[a-z]+\b(?!\/)|@\w*bot\b|@[\w/-]+(?:[ ,]+@[\w/-]+)*$)/i;

function onlyRoutes(paragraph: string): boolean {
  if (paragraph.length > 80 || !ROUTING.test(paragraph) || sentencesOf(paragraph).length > 1) return false;
  return !findGist(paragraph, ['objection', 'invitation', 'approach']);
}

/** The opening post and the comments. `maintainers` are logins known from outside the thread. */
export function attributePosts(
  { opening, comments, events = [] }: IssueThread,
  maintainers: string[],
): AttributedPost[] {
  const triagers = events
    .filter(({ kind, actor }) => actor !== 'ghost' && (actor !== opening.author || !OPEN_TO_REPORTER.includes(kind)))
    .map(({ actor }) => actor);
  const team = new Set([...maintainers, ...triagers].map((login) => login.toLowerCase()));
  const roleOf = ({ author, association, fromApp }: Post): AttributedPost['role'] => {
    if (fromApp || BOT_LOGIN.test(author) || /[a-z]Bot$/.test(author)) return 'bot';
    if (MEMBERS.includes(association) || team.has(author.toLowerCase())) return 'maintainer';
    return association === 'CONTRIBUTOR' ? 'contributor' : 'other';
  };
  return [opening, ...comments].map((post) => ({
    ...post,
    role: roleOf(post),
    words: lazy(() => ownWords(post.body)),
  }));
}

/** What maintainers and past contributors wrote, oldest first. A mere bug report of theirs is no remark on it. */
export function remarksIn(posts: AttributedPost[]): Remark[] {
  return posts.flatMap(({ role, words, url, author, date }, at) => {
    if (role === 'bot' || role === 'other' || (role === 'contributor' && at === 0)) return [];
    const paragraphs = words()
      .split('\n')
      .filter((line) => !onlyRoutes(line));
    if (paragraphs.every((line) => line === CODE || line === '')) return [];
    const approach = findGist(paragraphs.join('\n'), ['objection', 'approach'])?.sentence;
    const isFilledForm = at === 0 && paragraphs.filter((line) => /^#+ /.test(line)).length > 2;
    if (isFilledForm && !approach) return [];
    return [{ text: paragraphs.join(' '), url, author, date: date.slice(0, 10), role, approach }];
  });
}
