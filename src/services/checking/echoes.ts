import type { Finding } from '../../model/finding.ts';

type PlaceOf = (finding: Finding) => string | undefined;

const inCommit: PlaceOf = ({ commit }) => commit;
const inFile: PlaceOf = ({ commit, path }) => `${commit}:${path}`;
const onLine: PlaceOf = ({ commit, path, line }) => `${commit}:${path}:${line}`;

/** Where the first rule speaks of a place, the second would tell the same mistake less well. */
const ECHOES: [first: RegExp, echo: RegExp, placeOf: PlaceOf][] = [
  [/^(?:bench\/|go\/(?:build|directive|import))/, /^go\/(?:vet|staticcheck)$/, onLine],
  [/^go\/vet$/, /^go\/staticcheck$/, onLine],
  [/^(?:go\/gofmt|commit\/mailable)$/, /^commit\/whitespace$/, inFile],
  [/^build\/generated$/, /^commit\/generated$/, inFile],
  [/^commit\/fold$/, /^(?:message\/|commit\/tests$)/, inCommit],
];

function mentions({ message }: Finding, name: string): boolean {
  return (
    name.length > 1 &&
    message.split(/[\s:;,()"]+/).some((word) => word === name || word.endsWith(`/${name}`) || word.endsWith(`.${name}`))
  );
}

/** A file that was never added is told once, as the first of the compiler's errors that it causes. */
function withCauses(findings: Finding[]): Finding[] {
  let kept = findings;
  for (const cause of findings.filter(({ explains }) => explains)) {
    const [first, ...later] = kept.filter(
      (one) => one.rule === 'build/compile' && cause.explains?.some((name) => mentions(one, name)),
    );
    if (!first) continue;
    const explained = { ...first, hint: `${cause.path} was never added. ${cause.hint}` };
    kept = kept.filter((one) => one !== cause && !later.includes(one)).map((one) => (one === first ? explained : one));
  }
  return kept;
}

/** One mistake gives one finding. */
export function withoutEchoes(findings: Finding[]): Finding[] {
  const taken = ECHOES.map(([first, echo, placeOf]) => {
    const firsts = findings.filter(({ rule, severity }) => first.test(rule) && severity !== 'note');
    const places = new Set(firsts.map(placeOf));
    return (finding: Finding): boolean => echo.test(finding.rule) && places.has(placeOf(finding));
  });
  return withCauses(findings.filter((finding) => !taken.some((isEcho) => isEcho(finding))));
}
