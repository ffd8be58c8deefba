import type { Finding } from '../../model/finding.ts';
import { isFixup } from '../../model/message.ts';
import { applyFixes } from '../fixer.ts';
import { type Policy, runRules } from '../policy.ts';
import type { MessageContext, MessageFacts, MessageKind } from './facts.ts';
import { type ParsedMessage, parseMessage } from './text/parse.ts';

/** One mend can uncover another, as a link inside backticks does. No message needs nearly this many rounds. */
const MOST_ROUNDS = 12;

function kindOfMessage({ subject, body }: ParsedMessage, merge: boolean): MessageKind {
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

function factsOf(text: string, context: MessageContext): MessageFacts {
  const parsed = parseMessage(text, context.trailers);
  return { ...context, ...parsed, messageKind: kindOfMessage(parsed, context.merge) };
}

/** Windows ends lines with CRLF, and text pasted from a web page has no-break spaces. */
function withPlainSpacing(message: string): string {
  return message.replaceAll('\r\n', '\n').replaceAll('\u00a0', ' ');
}

export function judgeMessage(message: string, context: MessageContext, policy: Policy, commit?: string): Finding[] {
  if (isFixup(message)) return [];
  const facts = factsOf(withPlainSpacing(message), context);
  return runRules(policy, 'message', facts, commit);
}

/** Applies every fix of the rules that are on, until none is left. A message with none comes back untouched. */
export function mendMessage(message: string, context: MessageContext, policy: Policy): string {
  if (isFixup(message)) return message;
  const original = withPlainSpacing(message);
  let facts = factsOf(original, context);
  for (let round = 0, before = ''; round < MOST_ROUNDS && facts.text !== before; round++) {
    before = facts.text;
    for (const one of policy) {
      const fixes = runRules([one], 'message', facts).filter(({ fixable }) => fixable);
      if (fixes.length > 0) facts = factsOf(applyFixes(facts.text, fixes), context);
    }
  }
  return facts.text === original ? message : facts.text;
}
