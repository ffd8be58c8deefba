import type { Problem } from '../../../model/finding.ts';
import { withTrailer } from '../../../model/message.ts';
import type { Rule } from '../../rule.ts';
import { at, GUIDELINES, type MessageFacts } from '../facts.ts';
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

function absent({ text, lines, subject, signer }: MessageFacts): Problem {
  const trailer = signer && `Signed-off-by: ${signer.name} <${signer.email}>`;
  return {
    ...at(lines.findLast(({ kind }) => kind !== 'blank') ?? subject.line),
    message: 'This project requires a Signed-off-by line, by which the author certifies the right to contribute.',
    hint: trailer ? `End the message with '${trailer}'.` : "Its author can add one with 'git commit --amend -s'.",
    edits: trailer ? [{ start: 0, end: text.length, text: withTrailer(text, trailer) }] : undefined,
  };
}

export const signedOff: Rule<'message'> = {
  id: 'message/signed-off',
  reads: 'message',
  levels: { go: 'error', generic: 'error' },
  summary: 'Signed-off-by only where the project wants it',
  reason:
    'Go has a contributor agreement instead of sign-offs, and reviewers ask for the line to be removed. Other ' +
    "projects demand it. The setting 'signoff' says which: required, forbidden (the default for Go) or optional.",
  bad: 'net/http: fix the idle timeout\n\nSigned-off-by: Ann <ann@example.com>',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.message,
  check(facts) {
    const { body, signOff, messageKind, subject } = facts;
    const signOffs = body.filter(({ kind, text }) => kind === 'trailer' && /^Signed-off-by:/i.test(text));
    if (signOff === 'forbidden') return unwanted(facts, signOffs);
    const isDue = signOff === 'required' && messageKind !== 'merge' && subject.text.trim() !== '';
    return isDue && signOffs.length === 0 ? [absent(facts)] : [];
  },
};
