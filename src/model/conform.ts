import { branchPrefixFor, isFixup } from './message.ts';

export interface HouseStyle {
  /** The `issuerepo` setting. */
  issueRepo: string | undefined;
  /** The server branch. */
  branch: string | undefined;
}

function qualifyIssues(message: string, issueRepo: string): string {
  return (
    message
      .replace(/\bFixes (?:issue )?(\d+)(?=\.?$)/gm, 'Fixes #$1')
      // In prose, "#1" is more often a rank than an issue.
      .replace(/(?<=\b(?:Fixes|Updates|For) )#\d\b|(?<=[ \t])#\d\d+\b/g, (number) => issueRepo + number)
  );
}

/** The rewriting that git-codereview's hook does to every message. Doing it twice changes nothing more. */
export function conform(message: string, { issueRepo, branch }: HouseStyle): string {
  let text = message.replace(/^([^\n]+)\n(?=[^\n])/, '$1\n\n');
  if (issueRepo) text = qualifyIssues(text, issueRepo);
  const prefix = branch && branchPrefixFor(branch);
  return prefix && !isFixup(text) && !text.startsWith(prefix) ? prefix + text : text;
}
