import { GcrError } from '../model/errors.ts';
import { type GoCommand, type GoPlace, NOT_THE_CODE, parseJsonStream } from './command.ts';

export interface FailedTest {
  importPath: string;
  /** Undefined when the package failed as a whole. */
  name: string | undefined;
  /** The test and those of its subtests that failed. */
  parts: string[];
  output: string[];
}

interface TestEvent {
  Action: string;
  Package?: string;
  ImportPath?: string;
  Test?: string;
  Output?: string;
}

const FRAMING = /^\s*(?:=== \w+|--- FAIL|FAIL\b|PASS$|exit status|$)/;

/** Each top-level test that failed, with what it and its failing subtests printed. */
function failuresIn(events: TestEvent[], stderr: string): FailedTest[] {
  const failed = events.filter(({ Action }) => Action === 'fail');
  const printed = (chosen: TestEvent[]): string[] =>
    chosen
      .map(({ Output = '' }) => Output)
      .join('')
      .split(/\r?\n/)
      .filter((line) => !FRAMING.test(line));
  return failed.flatMap(({ Package: importPath = '', Test: name }): FailedTest | [] => {
    const siblings = new Set(failed.filter(({ Package }) => Package === importPath).map(({ Test }) => Test));
    if (name ? name.includes('/') : siblings.size > 1) return [];
    const own = events.filter(({ Package, ImportPath }) => (Package ?? ImportPath?.split(' ')[0]) === importPath);
    const output = printed(name ? own.filter(({ Test }) => siblings.has(Test) && Test?.split('/')[0] === name) : own);
    const parts = [...siblings].filter((test) => test !== undefined).filter((test) => test.split('/')[0] === name);
    return { importPath, name, parts, output: name || output.length > 0 ? output : stderr.trim().split('\n') };
  });
}

/** The import paths and folders of those of `patterns` that have tests for the host. */
export async function listTested(go: GoCommand, place: GoPlace, patterns: string[]): Promise<Map<string, string>> {
  const args = ['list', '-e', '-find', '-json=ImportPath,Dir,TestGoFiles,XTestGoFiles', ...patterns];
  const { status, stdout, stderr } = await go.run(args, place);
  if (status !== 0) throw new GcrError('go list failed', { why: stderr.trim() });
  const listed = parseJsonStream<{ ImportPath: string; Dir: string; TestGoFiles?: []; XTestGoFiles?: [] }>(stdout);
  return new Map(
    listed.filter((one) => one.TestGoFiles || one.XTestGoFiles).map(({ ImportPath, Dir }) => [ImportPath, Dir]),
  );
}

/** Runs the repository's code. `only` names top-level tests. */
export async function runTests(
  go: GoCommand,
  place: GoPlace,
  importPaths: string[],
  only?: string[],
): Promise<FailedTest[]> {
  const flags = ['-json', '-vet=off'];
  if (only) flags.push(`-run=^(${only.join('|')})$`);
  // A test that hangs must end by itself once gcr has stopped waiting.
  flags.push(`-timeout=${go.msLeft === undefined ? 0 : Math.ceil(go.msLeft / 1000) + 5}s`);
  const { status, stdout, stderr } = await go.run(['test', ...flags, ...importPaths], place);
  const failures = failuresIn(parseJsonStream<TestEvent>(stdout), stderr);
  const unbuilt = failures.flatMap(({ name, output }) => (name ? [] : output)).find((line) => NOT_THE_CODE.test(line));
  if (unbuilt || (status !== 0 && failures.length === 0))
    throw new GcrError('go test failed', { why: unbuilt ?? stderr.trim() });
  return failures;
}
