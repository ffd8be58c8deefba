import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES, type MessageFacts } from '../facts.ts';
import { comparisonsIn } from '../text/benchstat-table.ts';
import type { Line } from '../text/parse.ts';

const MEASURED = /\b(?:ns|B|allocs?|sec|time)\/op\b|\(p=\d|\bgeomean\b|\bvs base\b|± ?\d|\b[MG]i?B\/s\b/;
const CLAIM_WITH_FIGURE =
  /(\d[\d.]{0,9}) ?(%|x|×|times) (?:faster|quicker|as fast|speed-?up)|\b(?:faster|speed-?up|speeds? up|performance)(?: \S+){0,4} (?:by|of) (?:about |up to |~)?(\d[\d.]{0,9}) ?(%|x|×)/i;
const CLAIM = /\b(?:speed(?:s|ed)? ?up|(?<!\bnot? )faster|improves? (?:\S+ ){0,2}performance|performance improvement)/i;
const HINT = /\b(?:optimi[sz](?:e|ing|ation)|more efficient|(?:reduce|avoid|fewer) (?:\S+ )?alloc)/i;
/** In the body, only what is said of the change itself. */
const HINT_IN_BODY =
  /\bThis (?:change |CL )?(?:is an? (?:\S+ )?optimi[sz]ation|optimi[sz]|speeds up|improves (?:\S+ ){0,2}performance|(?:is|makes) (?:\S+ ){0,4}faster)/;
/** An optimization may also be what a change repairs or takes away. */
const ABOUT_ONE = /^(?:fix|disable|remove|revert|don't|do not|document|prevent)\b/i;
/** A figure may be rounded up this much. */
const GENEROSITY = 1.5;
/** What is sped up here is not code that a benchmark could time. */
const NOT_CODE = /\b(?:test\w*|builds?|builders?|trybots?|CI)\b/i;

interface Claim {
  line: Line;
  index: number;
  /** How many times faster, if it says. */
  gain?: number;
  /** It only hints at speed. */
  isMild?: boolean;
}

function claimOf({ subject, body }: MessageFacts): Claim | undefined {
  const prose = body.filter(({ kind }) => kind === 'prose');
  for (const line of [subject.line, ...prose]) {
    const match = CLAIM_WITH_FIGURE.exec(line.text);
    if (!match) continue;
    const figure = Number.parseFloat(match[1] ?? match[3] ?? '');
    return { line, index: match.index, gain: (match[2] ?? match[4]) === '%' ? 1 + figure / 100 : figure };
  }
  const find = (lines: Line[], words: RegExp, isMild: boolean): Claim | undefined => {
    const line = lines.find(({ text }) => words.test(text));
    return line && { line, index: line.text.search(words), isMild };
  };
  const plain = find([subject.line], CLAIM, false);
  if (plain || ABOUT_ONE.test(subject.summary)) return plain;
  return find([subject.line], HINT, true) ?? find(prose, HINT_IN_BODY, true);
}

function objection(
  claim: Claim,
  { text, body }: MessageFacts,
): Pick<Problem, 'message' | 'hint' | 'atMost'> | undefined {
  const atMost = claim.isMild ? 'note' : undefined;
  if (!MEASURED.test(text)) {
    const hint = "Run 'gcr bench' and paste its table into the body.";
    return { message: 'The message claims a gain in speed, but shows no measurement.', hint, atMost };
  }
  const comparisons = comparisonsIn(body).filter(({ isSpeed }) => isSpeed || claim.gain === undefined);
  if (comparisons.length === 0) return undefined;
  const best = comparisons.reduce((most, { gain }) => Math.max(most, gain), 0);
  if (best <= 1) {
    const message = "The message claims a gain, but its table shows none: '~' means no difference beyond noise.";
    return { message, hint: "Measure again with 'gcr bench', or drop the claim.", atMost };
  }
  if ((claim.gain ?? 1) - 1 <= (best - 1) * GENEROSITY) return undefined;
  const message = `The message claims more than its table shows, which is ${best.toFixed(2)} times as fast at best.`;
  return { message, hint: 'Give the figure that was measured.' };
}

export const benchstat: Rule<'message'> = {
  id: 'message/benchstat',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a claim of speed is borne out by a benchstat table',
  reason:
    'Reviewers weigh a performance change by its measurements, and benchstat shows whether a difference is more ' +
    'than noise. A subject that only hints at speed, as "optimize" does, gets a note.',
  bad: 'net/http: cache the header keys\n\nThis makes ReadRequest 30% faster.',
  good:
    'net/http: cache the header keys\n\nThis makes ReadRequest 30% faster.\n\n' +
    '              old sec/op   new sec/op   vs base\n' +
    'ReadRequest   1.00µ ± 1%   0.70µ ± 1%   -30.00% (p=0.000 n=10)',
  guideline: GUIDELINES.body,
  appliesTo: allBut('merge', 'revert', 'automated'),
  check(facts) {
    const claim = NOT_CODE.test(facts.subject.summary) ? undefined : claimOf(facts);
    const found = claim && objection(claim, facts);
    return found ? [{ ...at(claim.line, claim.index), ...found }] : [];
  },
};
