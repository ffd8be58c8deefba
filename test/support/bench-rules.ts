import { join } from 'node:path';
import { benchFacts, mayHoldBenchmarks } from '../../src/checks/bench/facts.ts';
import { rules as benchRules } from '../../src/checks/bench/rules.ts';
import { runRules } from '../../src/checks/policy.ts';
import { loadGoParser } from '../../src/go/syntax.ts';
import { ROOT } from './world.ts';

export const parser = await loadGoParser(join(ROOT, 'dist'));

const policy = benchRules.map((rule) => ({ rule, level: rule.levels.go }));

export const HEADER = 'package p\nimport "testing"\n';

/** What all the bench rules say of a file. By default its Go is too old for the note on b.Loop. */
export function checkFile(text, goVersion = '1.23') {
  if (!mayHoldBenchmarks(text)) return [];
  const file = { path: 'p_test.go', text, goVersion };
  return parser.withTree(text, (root) => runRules(policy, 'benchmarks', benchFacts(file, root)));
}

/** A sample is the body of a benchmark, or whole declarations if it starts with one. */
export function declarationsOf(sample) {
  if (/^\s*(?:func [A-Za-z(]|type )/.test(sample)) return `${sample.trim()}\n`;
  return `func BenchmarkOp(b *testing.B) {\n${sample.trim()}\n}\n`;
}

/** Such as "error no-loop". A sample that does not parse would be silent for the wrong reason, so that throws. */
export function verdicts(sample, goVersion?) {
  const text = HEADER + declarationsOf(sample);
  if (parser.withTree(text, (root) => root.hasError)) throw new Error(`not Go:\n${text}`);
  return checkFile(text, goVersion).map(({ rule, severity }) => `${severity} ${rule.slice('bench/'.length)}`);
}
