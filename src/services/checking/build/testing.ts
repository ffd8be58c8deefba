import type { TestFailure } from '../../../checks/build/facts.ts';
import { type FailedTest, listTested, runTests } from '../../../go/test-run.ts';
import { ignoreFailure } from '../../../model/errors.ts';
import { ProcessTimeout } from '../../../system/process.ts';
import type { CommitBuild, StepResult } from './commit-build.ts';
import { patternOf } from './jobs.ts';
import { findDependents } from './reach.ts';

/** Enough to keep the processors busy, and few enough for the progress line to move. */
const PACKAGES_PER_RUN = 6;

async function failsInParent(
  build: CommitBuild,
  top: string,
  { importPath, name, parts }: FailedTest,
): Promise<boolean> {
  const failures = await build.inParent(top, async () => {
    const [{ go }, place] = [build.copy, build.placeOf(top)];
    if ((await listTested(go, place, [importPath])).size === 0) return [];
    build.copy.willChange();
    return runTests(go, place, [importPath], name ? [name] : undefined).catch((error) =>
      error instanceof ProcessTimeout ? Promise.reject(error) : ignoreFailure(error),
    );
  });
  return (
    failures?.some((failure) => failure.name === name && parts.every((part) => failure.parts.includes(part))) ?? false
  );
}

function located(build: CommitBuild, { importPath, name, output }: FailedTest, absolute: string): TestFailure {
  const folder = build.pathOf(absolute) ?? '';
  const [, file, line] = /^\s*([\w.-]+_test\.go):(\d+):/m.exec(output.join('\n')) ?? [];
  const place = file ? { path: folder ? `${folder}/${file}` : file, line: Number(line) } : { path: folder || '.' };
  return { ...place, importPath, name, output: output.map((text) => build.plain(text)) };
}

async function testModule(
  build: CommitBuild,
  top: string,
  patterns: string[],
  { facts, gaps }: StepResult<TestFailure>,
): Promise<void> {
  const { copy, commit } = build;
  const folders = await listTested(copy.go, build.placeOf(top), patterns);
  const importPaths = [...folders.keys()];
  for (let at = 0; at < importPaths.length; at += PACKAGES_PER_RUN) {
    build.show(`Testing ${importPaths[at]} (${at + 1} of ${importPaths.length})`, at / importPaths.length);
    await copy.checkOut(commit.hash);
    copy.willChange();
    for (const failure of await runTests(copy.go, build.placeOf(top), importPaths.slice(at, at + PACKAGES_PER_RUN))) {
      const { importPath, name = 'the package' } = failure;
      if (await failsInParent(build, top, failure)) {
        gaps.push({ status: 'skipped', reason: `${name} fails in ${importPath}, but did before this change too` });
      } else facts.push(located(build, failure, folders.get(importPath) ?? ''));
    }
  }
}

/** Runs the repository's code: the tests of the touched packages, then of those that depend on them. */
export async function testPackages(build: CommitBuild, result: StepResult<TestFailure>): Promise<void> {
  const { packages, modules } = build.touched;
  const isForTestsAlone = ({ path }: { path: string }): boolean => /_test\.go$|(?:^|\/)testdata\/|\.md$/.test(path);
  const shipped = packages.filter(({ sources, data }) => ![...sources, ...data].every(isForTestsAlone));
  const wanted = [...packages, ...(await findDependents(build, shipped))];
  for (const top of new Set([...wanted, ...modules].map((one) => one.top))) {
    const patterns = wanted.filter((one) => one.top === top).map(({ folder }) => patternOf(top, folder));
    await testModule(build, top, modules.some((one) => one.top === top) ? [...patterns, './...'] : patterns, result);
  }
}
