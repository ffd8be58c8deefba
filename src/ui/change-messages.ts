import { type ChangeMessage, nameOf } from '../model/change.ts';
import { formatVote } from './votes.ts';

/** "Code-Review+2", or "took back Hold". */
export function votesCast({ votes }: ChangeMessage): string[] {
  return votes.map(({ label, value }) => (value === 0 ? `took back ${label}` : label + formatVote(value)));
}

export function messageAsJson({ author, isFromBot, date, patchSet, votes, text, comments }: ChangeMessage): object {
  return {
    author: nameOf(author),
    email: author.email,
    bot: isFromBot,
    date,
    patchSet,
    votes,
    message: text,
    comments,
  };
}
