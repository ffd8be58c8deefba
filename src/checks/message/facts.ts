import type { Conventions } from '../../config/profile.ts';
import type { Identity } from '../../model/commit.ts';
import type { Problem, TextEdit } from '../../model/finding.ts';
import type { Precedent } from './prefix/history.ts';
import type { Line, ParsedMessage } from './text/parse.ts';

export const SIGN_OFF_CHOICES = ['required', 'forbidden', 'optional'] as const;

/** What is known of a message besides its text. */
export interface MessageContext {
  conventions: Conventions;
  signOff: (typeof SIGN_OFF_CHOICES)[number];
  /** The touched files; empty when unknown. */
  paths: readonly string[];
  /** Earlier commits, oldest first. */
  history(): readonly Precedent[];
  merge: boolean;
  /** The server branch that the commit was made for, when that is certain. */
  branch: string | undefined;
  /** The user, if the message is their own: nobody signs off for another. */
  signer: Identity | undefined;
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

/** Replaces `line.text.slice(from, to)`. */
export function editLine(line: Line, from: number, to: number, text: string): TextEdit[] {
  return [{ start: line.start + from, end: line.start + to, text }];
}
