// Measures the code checks on a tree of Go source: npm run measure-go -- "$(go env GOROOT)/src"
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { isGenerated } from '../src/go/generated.ts';
import { outlineOf } from '../src/go/outline.ts';
import { loadGoParser } from '../src/go/syntax.ts';
import { findGoFiles } from '../src/services/checking/code/find-files.ts';
import { GCR, ROOT, World } from '../test/support/world.ts';

const RUNS = 21;
const BENCHMARK = '\nfunc BenchmarkAdded(b *testing.B) {\n\tfor b.Loop() {\n\t}\n}\n';

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return Math.round(performance.now() - start);
}

function checkTree(corpus: string, lines: number): void {
  let output = '';
  // Outside a repository the profile is go.
  const options = { cwd: tmpdir(), maxBuffer: 1 << 30 };
  const time = milliseconds(() => {
    output = spawnSync(
      process.execPath,
      [GCR, 'check', '--json', '--files', resolve(corpus)],
      options,
    ).stdout.toString();
  });
  const kinds: string[] = JSON.parse(output).findings.map(({ severity, rule }) => `${severity} ${rule}`);
  for (const kind of [...new Set(kinds)].sort())
    console.log(`${kinds.filter((other) => other === kind).length}\t${kind}`);
  const warnings = kinds.filter((kind) => kind.startsWith('warning')).length;
  console.log(`${warnings} warnings, one per ${Math.round(lines / warnings)} lines; checked in ${time} ms`);
}

/** Times a commit that adds a function or a benchmark to each file, against a Node that does nothing. */
function checkChange(label: string, files: { name: string; text: string }[]): void {
  const world = new World();
  const version = (tail: (text: string) => string) =>
    Object.fromEntries(files.map(({ name, text }, at) => [`p${at}/${name}`, text + tail(text)]));
  const { repo } = world.project({ 'go.mod': 'module std\n\ngo 1.24\n', ...version(() => '') });
  repo.commit(
    'all: add functions\n\nThey do nothing.',
    version((text) => (text.includes('testing.B') ? BENCHMARK : '\nfunc added() {}\n')),
  );
  const run = (...args: string[]) =>
    milliseconds(() => spawnSync(process.execPath, args, { cwd: repo.path, env: world.env }));
  const extra = Array.from({ length: RUNS }, () => run(GCR, 'check', '--offline') - run('-e', '')).sort(
    (a, b) => a - b,
  );
  console.log(`${label}: ${extra[RUNS >> 1]} ms more than Node's start-up (median of ${RUNS})`);
  world.dispose();
}

async function main(corpus: string | undefined): Promise<void> {
  if (!corpus) throw new Error('usage: measure-go-review.ts FOLDER');
  const all = findGoFiles(process.cwd(), [corpus]).map(({ absolute }) => ({
    name: basename(absolute),
    text: readFileSync(absolute, 'utf8'),
  }));
  const judged = all.filter(({ text }) => !isGenerated(text, outlineOf(text).clause?.start));
  const lines = judged.reduce((sum, { text }) => sum + text.split('\n').length - 1, 0);
  console.log(`${all.length} files; ${judged.length} are not generated, with ${lines} lines`);
  checkTree(corpus, lines);

  const typical = judged.filter(({ text }) => text.length > 10_000 && text.length < 20_000);
  const plain = typical.filter(({ text }) => !text.includes('testing.B')).slice(0, 5);
  checkChange('five files', plain);
  checkChange('five files, one with a new benchmark', [
    ...plain.slice(1),
    ...typical.filter(({ text }) => text.includes('testing.B')).slice(0, 1),
  ]);

  const parser = await loadGoParser(join(ROOT, 'dist'), Number.POSITIVE_INFINITY);
  console.log(
    `tree-sitter alone parses every file in ${milliseconds(() => all.map(({ text }) => parser.withTree(text, () => 0)))} ms`,
  );
}

main(process.argv[2]);
