import { ARCHITECTURES, SYSTEMS, systemHas } from './platforms.ts';

export type Constraint = string | { not: Constraint } | { all: Constraint[] } | { any: Constraint[] };

/** The go command's own limit on the size of an expression. */
const MOST_TOKENS = 2000;
/** Past this many cases, a constraint is taken to be satisfiable. */
const MOST_CASES = 20_000;

const TAG = /^[\w.\xc0-\u1fff\u3040-\ud7ff]+$/;

/** The expression of a //go:build line, or undefined when it is malformed. */
export function parseConstraint(text: string): Constraint | undefined {
  const tokens = text.match(/&&|\|\||[\w.\xc0-\uffff]+|\S/g) ?? [];
  let at = 0;
  let malformed = false;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const series = (separator: string, item: () => Constraint): Constraint[] => {
    const items = [item()];
    while (take(separator)) items.push(item());
    return items;
  };
  const operand = (): Constraint => {
    if (take('(')) {
      const inner = either();
      if (!take(')')) malformed = true;
      return inner;
    }
    const tag = tokens[at++] ?? '';
    if (!TAG.test(tag)) malformed = true;
    return tag;
  };
  const both = (): Constraint => ({ all: series('&&', () => (take('!') ? { not: operand() } : operand())) });
  const either = (): Constraint => ({ any: series('||', both) });
  if (tokens.length > MOST_TOKENS || tokens.filter((token) => token === '(').length > MOST_TOKENS / 4) return undefined;
  const constraint = either();
  return malformed || at < tokens.length ? undefined : constraint;
}

/** The //go:build spelling of what follows "+build", or undefined when that is malformed. */
export function fromPlusBuild(text: string): string | undefined {
  const options = text.trim().split(/\s+/);
  const terms = options.map((option) => option.split(','));
  if (!terms.flat().every((term) => TAG.test(term.replace(/^!/, '')))) return undefined;
  return terms
    .map((all) => (all.length > 1 && terms.length > 1 ? `(${all.join(' && ')})` : all.join(' && ')))
    .join(' || ');
}

export function tagsOf(constraint: Constraint): string[] {
  if (typeof constraint === 'string') return [constraint];
  if ('not' in constraint) return tagsOf(constraint.not);
  return ('all' in constraint ? constraint.all : constraint.any).flatMap(tagsOf);
}

export function holds(constraint: Constraint, isSet: (tag: string) => boolean): boolean {
  if (typeof constraint === 'string') return isSet(constraint);
  if ('not' in constraint) return !holds(constraint.not, isSet);
  if ('all' in constraint) return constraint.all.every((part) => holds(part, isSet));
  return constraint.any.some((part) => holds(part, isSet));
}

/** The 21 of "go1.21". */
export function releaseOf(tag: string): number | undefined {
  return /^go1\.\d+$/.test(tag) ? Number(tag.slice(4)) : undefined;
}

/** For each thing that a build chooses, the sets of `tags` that the choices turn on. */
function choicesAmong(tags: string[]): string[][][] {
  const systems = tags.filter((tag) => tag === 'unix' || SYSTEMS.includes(tag));
  const architectures = tags.filter((tag) => ARCHITECTURES.includes(tag));
  const compilers = tags.filter((tag) => tag === 'gc' || tag === 'gccgo');
  const releases = tags.filter((tag) => releaseOf(tag) !== undefined);
  const bound = new Set([...systems, ...architectures, ...compilers, ...releases]);
  const oneOf = (exclusive: string[]): string[][] => [[], ...exclusive.map((tag) => [tag])];
  const upTo = (newest: string): string[] =>
    releases.filter((tag) => (releaseOf(tag) ?? 0) <= (releaseOf(newest) ?? 0));
  return [
    [[], ...SYSTEMS.map((system) => systems.filter((tag) => systemHas(system, tag))).filter((set) => set.length > 0)],
    oneOf(architectures),
    oneOf(compilers),
    [[], ...releases.map(upTo)],
    ...tags.filter((tag) => !bound.has(tag)).map((tag) => oneOf([tag])),
  ];
}

/** False only when no system, architecture, compiler, release and set of other tags satisfies it. */
export function canHold(constraint: Constraint): boolean {
  const choices = choicesAmong([...new Set(tagsOf(constraint))]);
  if (choices.reduce((cases, { length }) => cases * length, 1) > MOST_CASES) return true;
  const search = (at: number, set: string[]): boolean =>
    choices[at]?.some((choice) => search(at + 1, [...set, ...choice])) ?? holds(constraint, (tag) => set.includes(tag));
  return search(0, []);
}
