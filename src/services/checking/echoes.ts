import type { Finding } from '../../model/finding.ts';

/** Where a rule on the left speaks of a line, one on the right would tell the same mistake less well. */
const ECHOES: [first: RegExp, echo: RegExp][] = [
  [/^(?:bench\/|go\/(?:build|directive|import))/, /^go\/(?:vet|staticcheck)$/],
  [/^go\/vet$/, /^go\/staticcheck$/],
];

function placeOf({ commit, path, line }: Finding): string {
  return `${commit}:${path}:${line}`;
}

/** One mistake gives one finding. */
export function withoutEchoes(findings: Finding[]): Finding[] {
  const taken = ECHOES.map(([first, echo]) => {
    const firsts = findings.filter(({ rule, severity }) => first.test(rule) && severity !== 'note');
    return { echo, places: new Set(firsts.map(placeOf)) };
  });
  return findings.filter((one) => !taken.some(({ echo, places }) => echo.test(one.rule) && places.has(placeOf(one))));
}
