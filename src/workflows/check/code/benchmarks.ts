import { benchFacts, mayHoldBenchmarks } from '../../../checks/bench/facts.ts';
import { benchRules } from '../../../checks/bench/rules.ts';
import { isGroupOn, type Policy, runRules } from '../../../checks/policy.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Declaration, Outline } from '../../../go/outline.ts';
import type { Finding } from '../../../model/finding.ts';
import { isAnswerable, type Reading } from './reading.ts';

function mentionsB({ code }: Outline, { start, end }: Declaration): boolean {
  return /\bP?B\b/.test(code.slice(start, end));
}

/** Most changes to a test file leave its benchmarks alone, and are spared the parser's start-up. */
function touchesBenchmark({ source, file }: Reading): boolean {
  return file.declarations.some(
    (one) => mentionsB(file, one) && lineRange(one.line, file.lines.lineAt(one.end)).some(source.isTouched),
  );
}

/** The text with tests and examples blanked, which are most of what there is to parse. Positions are the same. */
function withoutTests(file: Outline): string {
  const { text, declarations } = file;
  const parts: string[] = [];
  let done = 0;
  for (const declaration of declarations) {
    const { kind, receiver, names, start, end } = declaration;
    const isTest = kind === 'func' && !receiver && /^(?:Test|Example|Fuzz)/.test(names[0] ?? '');
    if (!isTest || mentionsB(file, declaration)) continue;
    parts.push(
      text.slice(done, start),
      text.slice(start, end).replace(/[^\n]+/g, ({ length }) => ' '.repeat(length)),
    );
    done = end;
  }
  return parts.join('') + text.slice(done);
}

/** `expectedBytes` is roughly how much source the whole run will parse. */
export async function reviewBenchmarks(
  reading: Reading,
  policy: Policy,
  parsing: { assetDir: string; expectedBytes: number },
): Promise<Finding[]> {
  const { source } = reading;
  const { text } = reading.file;
  if (!isGroupOn(policy, 'bench') || !mayHoldBenchmarks(text) || !touchesBenchmark(reading)) return [];
  const { loadGoParser } = await import('../../../go/syntax.ts');
  const parser = await loadGoParser(parsing.assetDir, parsing.expectedBytes);
  const file = { path: source.shown, text, goVersion: source.placement?.module.goVersion };
  const findings = parser.withTree(withoutTests(reading.file), (root) =>
    runRules(benchRules, benchFacts(file, root), policy, source.commit),
  );
  return findings.filter((finding) => isAnswerable(source, finding));
}
