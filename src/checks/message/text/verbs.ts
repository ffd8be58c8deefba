import { lazy } from '../../../model/lazy.ts';

/** Verbs whose other forms, at the start of a subject, are seldom anything but the same verb. */
const PLAIN_VERBS = `add adjust allow apply avoid bring bump change clarify clean convert correct create define delete
  deprecate disable document drop eliminate enable enhance ensure expand expose extend extract fix handle implement
  improve include increase initialize introduce make mention migrate modify move optimize prevent provide reduce
  refactor regenerate remove rename reorder reorganize replace resolve restore revert reword rewrite simplify skip
  speed stop switch tweak update upgrade use`;

/** Verbs whose other forms often open a subject as nouns or adjectives: "tests for", "generated code". */
const OTHER_VERBS = `accept address adopt align assert break build cache call cancel catch check close collect compute
  configure copy decode detect disallow do don't emit encode enforce escape exclude export fail fill flush format free
  generate get guard hide ignore inline keep let limit load log mark match merge omit open parse pass populate prefer
  prepare preserve print propagate put read record reject release rely report require reset respect retry return reuse
  run send set show sort split start store strip support sync test tidy treat trim try unify validate verify wait wrap
  write`;

const IRREGULAR = { made: 'make', brought: 'bring', rewrote: 'rewrite', rewritten: 'rewrite', sped: 'speed' };

function formsOf(verb: string): string[] {
  if (verb.endsWith('y')) return [`${verb.slice(0, -1)}ies`, `${verb.slice(0, -1)}ied`, `${verb}ing`];
  const stem = /^(?:drop|skip|stop)$/.test(verb) ? `${verb}p` : verb.replace(/e$/, '');
  return [/(?:x|ch)$/.test(verb) ? `${verb}es` : `${verb}s`, `${stem}ed`, `${stem}ing`];
}

const verbs = lazy(() => new Set(`${PLAIN_VERBS} ${OTHER_VERBS}`.split(/\s+/)));
const imperatives = lazy(
  () =>
    new Map([
      ...Object.entries(IRREGULAR),
      ...PLAIN_VERBS.split(/\s+/).flatMap((verb) => formsOf(verb).map((form) => [form, verb] as const)),
    ]),
);

/** "fix" for "fixed", "Fixes" or "fixing". */
export function imperativeOf(word: string): string | undefined {
  return imperatives().get(word.toLowerCase());
}

export function isVerb(word: string): boolean {
  return verbs().has(word.toLowerCase()) || imperativeOf(word) !== undefined;
}

export function startsWithVerb(text: string): boolean {
  return isVerb(/^[A-Za-z']+(?=\s|$)/.exec(text)?.[0] ?? '');
}
