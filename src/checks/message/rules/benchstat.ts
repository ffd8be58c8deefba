import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';

const MEASURED = /\b(?:ns|B|allocs?|sec|time)\/op\b|\(p=\d|\bgeomean\b|\bvs base\b|± ?\d|\b[MG]i?B\/s\b/;
const CLAIM_WITH_FIGURE =
  /\d ?(?:%|x|×|times) (?:faster|quicker|speed-?up)|\b(?:faster|speed-?up|speeds? up|performance)(?: \S+){0,4} (?:by|of) (?:about |up to |~)?\d[\d.]{0,9} ?(?:%|x|×)/i;
const CLAIM =
  /\b(?:speed(?:s|ed)? ?up|faster|optimi[sz]e|improves? (?:\S+ ){0,2}performance|(?:reduce|avoid|fewer) (?:\S+ )?alloc)/i;
/** What is sped up here is not code that a benchmark could time. */
const NOT_CODE = /\b(?:test\w*|builds?|builders?|trybots?|CI)\b/i;

export const benchstat: Rule<'message'> = {
  id: 'message/benchstat',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a claim of speed comes with a benchstat table',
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
  check({ text, lines, subject }) {
    if (MEASURED.test(text) || NOT_CODE.test(subject.summary)) return [];
    const figure = lines.find(
      (line) => (line === subject.line || line.kind === 'prose') && CLAIM_WITH_FIGURE.test(line.text),
    );
    const line = figure ?? subject.line;
    const claim = (figure ? CLAIM_WITH_FIGURE : CLAIM).exec(line.text);
    if (!claim) return [];
    return [
      {
        ...at(line, claim.index),
        message: 'The message claims a gain in speed, but shows no measurement.',
        hint: "Run 'gcr bench' and paste its table into the body.",
        atMost: figure || /^(?:speed|faster|improve)/i.test(claim[0]) ? undefined : 'note',
      },
    ];
  },
};
