import type { IssueThread, Post } from '../../github/thread.ts';
import { lazy } from '../../model/lazy.ts';
import { ownWords } from './prose.ts';

export type Role = 'maintainer' | 'reporter' | 'outsider' | 'bot';

export interface Turn {
  post: Post;
  role: Role;
  /** The post less quotations and code. */
  words(): string;
}

const DECIDERS = ['OWNER', 'MEMBER', 'COLLABORATOR'];
// Many bots run on ordinary accounts, some of them members.
const BOT_LOGIN =
  /\[bot\]$|(?:^|[-_])(?:ro)?bot\d*$|^(?:gopherbot|gabyhelp|gobot|rustbot|rfcbot|bors|cueckoo|bazel-io)$/i;

/** The opening post and the comments, each with its author's standing. `maintainers` are extra logins, in lower case. */
export function turnsOf({ opening, comments }: IssueThread, maintainers: string[]): Turn[] {
  const roleOf = ({ author, association, fromApp }: Post): Role => {
    if (fromApp || BOT_LOGIN.test(author)) return 'bot';
    if (DECIDERS.includes(association) || maintainers.includes(author.toLowerCase())) return 'maintainer';
    return author === opening.author && author !== 'ghost' ? 'reporter' : 'outsider';
  };
  return [opening, ...comments].map((post) => ({ post, role: roleOf(post), words: lazy(() => ownWords(post.body)) }));
}
