import { benchFacts, mayHoldBenchmarks } from '../../../checks/bench/facts.ts';
import { FUNCTION_EXCESSES, type SkippedFunction } from '../../../checks/bench/limits.ts';
import { needs, type Policy, runRules } from '../../../checks/policy.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Declaration, Outline } from '../../../go/outline.ts';
import type { Inspection } from '../inspection.ts';
import { isAnswerable, type ParsedSource } from './parsed-source.ts';
import type { Source } from './source.ts';

function mentionsB({ code }: Outline, { start, end }: Declaration): boolean {
  return /\bP?B\b/.test(code.slice(start, end));
}

/** Most changes to a test file leave its benchmarks alone, and are spared the parser's start-up. */
function touchesBenchmark({ source, file }: ParsedSource): boolean {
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

function noteSkips({ shown, commit, isTouched }: Source, skipped: SkippedFunction[], policy: Policy): Inspection {
  const touched = skipped.filter(({ line, endLine }) => lineRange(line, endLine).some(isTouched));
  return {
    findings: touched.flatMap((one) =>
      runRules(policy, 'skippedCode', { function: one, excess: FUNCTION_EXCESSES[one.excess] }, commit),
    ),
    gaps: touched.map(({ name, excess }) => ({
      group: 'bench',
      status: 'skipped',
      reason: `${name} in ${shown} ${FUNCTION_EXCESSES[excess]}`,
    })),
  };
}

/** `expectedBytes` is roughly how much source the whole run will parse. */
export async function reviewBenchmarks(
  parsed: ParsedSource,
  policy: Policy,
  parsing: { assetDir: string; expectedBytes: number },
): Promise<Inspection> {
  const { source } = parsed;
  const { text } = parsed.file;
  if (!needs(policy, 'benchmarks') || !mayHoldBenchmarks(text) || !touchesBenchmark(parsed))
    return { findings: [], gaps: [] };
  const { loadGoParser } = await import('../../../go/syntax.ts');
  const parser = await loadGoParser(parsing.assetDir, parsing.expectedBytes);
  const file = { path: source.shown, text, goVersion: source.placement?.module.goVersion };
  return parser.withTree(withoutTests(parsed.file), (root) => {
    const facts = benchFacts(file, root);
    const mistakes = runRules(policy, 'benchmarks', facts, source.commit).filter((each) => isAnswerable(source, each));
    const { findings, gaps } = noteSkips(source, facts.skipped, policy);
    return { findings: [...mistakes, ...findings], gaps };
  });
}
