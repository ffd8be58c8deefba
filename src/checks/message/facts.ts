import type { MessageRequirements } from '../../config/message-requirements.ts';
import type { Conventions } from '../../config/profile.ts';
import type { Identity } from '../../model/commit.ts';
import type { Problem, TextEdit } from '../../model/finding.ts';
import type { Misspellings } from '../../model/misspellings.ts';
import type { Precedent } from './prefix/history.ts';
import type { Line, ParsedMessage } from './text/parse.ts';

/** What is known of a message besides its text. */
export interface MessageContext extends MessageRequirements {
  conventions: Conventions;
  /** The touched files; empty when unknown. */
  paths: readonly string[];
  /** For each path, the lines that changed, other than comments and white space, if the diff can be read. */
  changedLines(): ReadonlyMap<string, number> | undefined;
  /** Earlier commits, oldest first. */
  history(): readonly Precedent[];
  merge: boolean;
  /** The server branch that the commit was made for, when that is certain. */
  branch: string | undefined;
  author: Identity | undefined;
  committer: Identity | undefined;
  /** Whether the user is the author: nobody signs off for another. */
  isOwn: boolean;
  misspellings: Misspellings;
}

/** Who chose the words: a person, git or Gerrit, or a robot. */
export type MessageKind = 'written' | 'merge' | 'revert' | 'automated';

export interface MessageFacts extends MessageContext, ParsedMessage {
  messageKind: MessageKind;
}

/** The `appliesTo` of a rule that spares some messages. */
export function allBut(...spared: MessageKind[]): (facts: MessageFacts) => boolean {
  return ({ messageKind }) => !spared.includes(messageKind);
}

export const GUIDELINES = {
  message: 'https://go.dev/wiki/CommitMessage',
  firstLine: 'https://go.dev/doc/contribute#first_line',
  body: 'https://go.dev/doc/contribute#main_content',
  issues: 'https://go.dev/doc/contribute#ref_issues',
  git: 'https://git-scm.com/docs/git-commit#_discussion',
  trailers: 'https://git-scm.com/docs/git-interpret-trailers',
} as const;

export function at(line: Line, index = 0): Pick<Problem, 'line' | 'column' | 'excerpt'> {
  return { line: line.index + 1, column: index + 1, excerpt: line.text };
}

export function lastLineOf({ lines, subject }: ParsedMessage): Line {
  return lines.findLast(({ kind }) => kind !== 'blank') ?? subject.line;
}

/** Replaces `line.text.slice(from, to)`. */
export function editLine(line: Line, from: number, to: number, text: string): TextEdit[] {
  return [{ start: line.start + from, end: line.start + to, text }];
}
