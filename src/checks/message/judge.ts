import type { Finding } from '../../model/finding.ts';
import { isFixup } from '../../model/message.ts';
import { applyFixes } from '../fixer.ts';
import { type Policy, runRules } from '../policy.ts';
import type { Genre, MessageContext, MessageFacts } from './facts.ts';
import { type Outline, outlineOf } from './text/outline.ts';

/** One mend can uncover another, as a link inside backticks does. No message needs nearly this many rounds. */
const MOST_ROUNDS = 12;

function genreOf({ subject, body }: Outline, merge: boolean): Genre {
  const title = subject.text.slice(subject.start);
  if (
    merge ||
    /^(?:Merge (?:branch |remote-tracking |tag |pull request |")|all: (?:REVERSE MERGE|merge \S+ \())/.test(title)
  ) {
    return 'merge';
  }
  if (/^(?:Revert(?:\^\d+)?|Reapply|Reland) "/.test(title)) return 'revert';
  const byRobot = /^(?:\[git-generate\]$|This is an automated CL)/;
  return body.some(({ text }) => byRobot.test(text)) ? 'automated' : 'written';
}

function factsOf(text: string, messageContext: MessageContext): MessageFacts {
  const outline = outlineOf(text);
  return { ...messageContext, ...outline, genre: genreOf(outline, messageContext.merge) };
}

/** Windows ends lines with CRLF, and text pasted from a web page has no-break spaces. */
function withPlainSpacing(message: string): string {
  return message.replaceAll('\r\n', '\n').replaceAll('\u00a0', ' ');
}

export function judgeMessage(
  message: string,
  messageContext: MessageContext,
  policy: Policy,
  commit?: string,
): Finding[] {
  if (isFixup(message)) return [];
  const facts = factsOf(withPlainSpacing(message), messageContext);
  return runRules(policy, 'message', facts, commit);
}

/** Applies every fix of the rules that are on, until none is left. A message with none comes back untouched. */
export function mendMessage(message: string, messageContext: MessageContext, policy: Policy): string {
  if (isFixup(message)) return message;
  const original = withPlainSpacing(message);
  let facts = factsOf(original, messageContext);
  for (let round = 0, before = ''; round < MOST_ROUNDS && facts.text !== before; round++) {
    before = facts.text;
    for (const one of policy) {
      const fixes = runRules([one], 'message', facts).filter(({ fixable }) => fixable);
      if (fixes.length > 0) facts = factsOf(applyFixes(facts.text, fixes), messageContext);
    }
  }
  return facts.text === original ? message : facts.text;
}
