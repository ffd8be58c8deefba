// The message of a change that is made again: on another branch, or after a revert.
import { branchPrefixFor, splitFooter, subjectOf, withChangeId, withParagraph, withTrailer } from './message.ts';

const BRANCH_PREFIX = /^\[(?:dev|release-branch)\.[^\]\s]+\] /;
const CLOSING_LINE = /^(?:Fixes|Closes|Resolves):?(?= +\S*(?:#|\/issues?\/)\d)/gim;
const PICKED_FROM = /^\(cherry picked from commit \w+\)$/;
/** What Gerrit writes into a message when it merges: the address, the reviewers and the votes. */
const REVIEW_TRAILER =
  /^(?:Reviewed-(?:on|by)|Tested-by|Auto-Submit|Commit-Queue|Trust|[\w-]*TryBot[\w-]*|Cr-[\w-]+|GitHub-[\w-]+):/i;

export function closesAnIssue(message: string): boolean {
  return message.search(CLOSING_LINE) >= 0;
}

export interface BackportFacts {
  branch: string;
  /** The merged commit, if the change is merged. */
  origin?: string;
  /** The issue that asks for the backport, as it is to be written. */
  issue?: string;
  /** The project gives each backport an issue of its own, as Go does. */
  hasOwnIssue: boolean;
}

/** The Change-Id and Gerrit's other trailers stay. */
export function backportMessage(message: string, { branch, origin, issue, hasOwnIssue }: BackportFacts): string {
  let text = (branchPrefixFor(branch) ?? '') + message.replace(BRANCH_PREFIX, '');
  if (issue || hasOwnIssue) text = text.replace(CLOSING_LINE, 'Updates');
  if (issue) {
    const lastMention = [...text.matchAll(/^(?:Updates|For) \S*#\d+.*\n/gm)].at(-1);
    const end = lastMention && lastMention.index + lastMention[0].length;
    text = end ? `${text.slice(0, end)}Fixes ${issue}\n${text.slice(end)}` : withParagraph(text, `Fixes ${issue}`);
  }
  return origin ? withTrailer(text, `(cherry picked from commit ${origin})`) : text;
}

export interface RelandFacts {
  /** The change, as the project calls it: "CL 123". */
  name: string;
  changeId: string;
}

/** The old review's trailers go, since the new change gets its own. */
export function relandMessage(message: string, { name, changeId }: RelandFacts): string {
  const { above, footer } = splitFooter(message);
  const kept = [...above, ...footer.filter((line) => !REVIEW_TRAILER.test(line) && !PICKED_FROM.test(line))];
  const body = kept.slice(1).join('\n').trim();
  const paragraphs = [subjectOf(message), `This is a reland of ${name}, which was reverted.`, body];
  return withChangeId(`${paragraphs.filter(Boolean).join('\n\n')}\n`, changeId);
}
