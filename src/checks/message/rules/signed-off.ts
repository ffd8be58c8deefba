import type { Identity } from '../../../model/commit.ts';
import type { Problem } from '../../../model/finding.ts';
import { withTrailer } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { at, GUIDELINES, lastLineOf, type MessageFacts } from '../facts.ts';
import type { Line } from '../text/parse.ts';
import { removing } from '../text/rearrange.ts';

function unwanted(facts: MessageFacts, signOffs: Line[]): Problem[] {
  return signOffs.slice(0, 1).map((line) => ({
    ...at(line),
    message: 'This project does not use Signed-off-by.',
    hint: "Delete the line, and commit without '-s'.",
    edits: removing(facts, signOffs),
  }));
}

function fault({ author, committer }: MessageFacts, signOffs: Line[]): Pick<Problem, 'message' | 'atMost'> | undefined {
  if (signOffs.length === 0) {
    return {
      message: 'This project requires a Signed-off-by line, by which the author certifies the right to contribute.',
    };
  }
  const holds = (part: string): boolean => signOffs.some(({ text }) => text.toLowerCase().includes(part.toLowerCase()));
  const isFrom = ({ email }: Identity): boolean => holds(`<${email}>`) || holds(` ${email}`);
  if (!author || isFrom(author)) return undefined;
  if (holds(`: ${author.name} <`)) {
    return {
      message: `The author signed off with another address than the commit's, ${author.email}.`,
      atMost: 'warning',
    };
  }
  const message = `This project requires the author's own Signed-off-by line, and none is from ${author.name}.`;
  // Gerrit also takes the sign-off of a committer who carries on another's work.
  return { message, atMost: committer && isFrom(committer) ? 'warning' : undefined };
}

function lacking(facts: MessageFacts, signOffs: Line[]): Problem[] {
  const { text, author, isOwn } = facts;
  const found = fault(facts, signOffs);
  if (!found) return [];
  const trailer = isOwn && author && `Signed-off-by: ${author.name} <${author.email}>`;
  return [
    {
      ...at(signOffs.at(-1) ?? lastLineOf(facts)),
      ...found,
      hint: trailer ? `End the message with '${trailer}'.` : "Its author can add one with 'git commit --amend -s'.",
      edits: trailer ? [{ start: 0, end: text.length, text: withTrailer(text, trailer) }] : undefined,
    },
  ];
}

export const signedOff: Rule<'message'> = {
  id: 'message/signed-off',
  reads: 'message',
  levels: { go: 'error', generic: 'error' },
  summary: 'Signed-off-by only where the project wants it',
  reason:
    'Go has a contributor agreement instead of sign-offs, and reviewers ask for the line to be removed. Other ' +
    "projects demand the author's. The setting 'signoff' says which: required, forbidden (the default for the Go project) or optional.",
  bad: 'net/http: fix the idle timeout\n\nSigned-off-by: Ann <ann@example.com>',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.message,
  check(facts) {
    const { body, signOff, messageKind, subject } = facts;
    const signOffs = body.filter(({ kind, text }) => kind === 'trailer' && /^Signed-off-by:/i.test(text));
    if (signOff === 'forbidden') return unwanted(facts, signOffs);
    const isDue = signOff === 'required' && messageKind !== 'merge' && subject.text.trim() !== '';
    return isDue ? lacking(facts, signOffs) : [];
  },
};
