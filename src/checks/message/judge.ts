import type { Finding, TextEdit } from '../../model/finding.ts';
import { isFixup } from '../../model/message.ts';
import { isOn, type Policy, toFindings } from '../policy.ts';
import type { Circumstances, Genre, MessageFacts, MessageRule } from './facts.ts';
import { messageRules } from './rules.ts';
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

function factsOf(text: string, circumstances: Circumstances): MessageFacts {
  const outline = outlineOf(text);
  return { ...circumstances, ...outline, genre: genreOf(outline, circumstances.merge) };
}

function applies(rule: MessageRule, { genre }: MessageFacts, policy: Policy): boolean {
  return isOn(policy, rule.id) && !rule.spares?.includes(genre);
}

/** Windows ends lines with CRLF, and text pasted from a web page has no-break spaces. */
function withPlainSpacing(message: string): string {
  return message.replaceAll('\r\n', '\n').replaceAll('\u00a0', ' ');
}

export function judgeMessage(
  message: string,
  circumstances: Circumstances,
  policy: Policy,
  commit?: string,
): Finding[] {
  if (isFixup(message)) return [];
  const facts = factsOf(withPlainSpacing(message), circumstances);
  return messageRules
    .filter((rule) => applies(rule, facts, policy))
    .flatMap((rule) => toFindings(policy, rule.id, rule.check(facts), commit))
    .map(({ edits: _inMessage, ...finding }) => finding);
}

/** An edit that overlaps an earlier one waits for the next round. */
function applyEdits(text: string, edits: TextEdit[]): string {
  let [result, done] = ['', 0];
  for (const edit of [...new Set(edits)].sort((a, b) => a.start - b.start)) {
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** Applies every fix of the rules that are on, until none is left. A message with none comes back untouched. */
export function mendMessage(message: string, circumstances: Circumstances, policy: Policy): string {
  if (isFixup(message)) return message;
  const original = withPlainSpacing(message);
  let facts = factsOf(original, circumstances);
  for (let round = 0, before = ''; round < MOST_ROUNDS && facts.text !== before; round++) {
    before = facts.text;
    for (const rule of messageRules) {
      const edits = applies(rule, facts, policy) ? rule.check(facts).flatMap((problem) => problem.edits ?? []) : [];
      if (edits.length > 0) facts = factsOf(applyEdits(facts.text, edits), circumstances);
    }
  }
  return facts.text === original ? message : facts.text;
}
