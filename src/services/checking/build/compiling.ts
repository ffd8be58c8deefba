import { dirname, join, resolve } from 'node:path';
import type { ToolMessage } from '../../../checks/build/facts.ts';
import { type Compilation, type CompileError, compile } from '../../../go/compile.ts';
import { localReplacements } from '../../../go/module.ts';
import { spellTarget } from '../../../go/targets.ts';
import { pathBelow } from '../code/find-files.ts';
import type { CommitBuild, StepResult } from './commit-build.ts';
import { type Job, ownJobs, widerJobs } from './jobs.ts';

const compilations = new WeakMap<CommitBuild, Map<string, Promise<Compilation>>>();

/** The analysers ask too, to learn which packages they can be given. */
export function compileOnce(build: CommitBuild, job: Job): Promise<Compilation> {
  const known = compilations.get(build) ?? new Map<string, Promise<Compilation>>();
  const key = JSON.stringify(job);
  const compilation = known.get(key) ?? compile(build.copy.go, build.placeOf(job.top, job.target), job.patterns);
  compilations.set(build, known.set(key, compilation));
  return compilation;
}

function compileParent(build: CommitBuild, job: Job, errors: CompileError[]): Promise<Compilation | undefined> {
  const place = build.placeOf(job.top, job.target);
  // The fault may lie in a package that the parent had, but did not import.
  const faulty = errors.filter(({ line }) => line).flatMap(({ file }) => pathBelow(place.folder, dirname(file)) ?? []);
  const patterns = job.kind === 'program' ? job.patterns : [...job.patterns, ...faulty.map((folder) => `./${folder}`)];
  return build.inParent(job.top, () => compile(build.copy.go, place, [...new Set(patterns)]));
}

/** Where a file of the parent is now, if the commit moved it unchanged. */
function afterMove(build: CommitBuild, file: string): string {
  const { files } = build.commit;
  const gone = files.find(({ path, status }) => status === 'deleted' && path === build.pathOf(file));
  const come = gone && files.find(({ blob, status }) => status === 'added' && blob === gone.oldBlob);
  return come ? join(build.copy.folder, come.path) : file;
}

/** The errors that the parent did not have. Lines move and files are renamed, so an error is known by its words. */
async function newErrors(build: CommitBuild, job: Job, errors: CompileError[]): Promise<CompileError[]> {
  const parent = errors.length > 0 ? await compileParent(build, job, errors) : undefined;
  if (!parent) return errors;
  const folderOf = ({ file, line }: CompileError): string => (line ? dirname(file) : file);
  const keyOf = (error: CompileError): string =>
    `${folderOf(error)} ${error.message.split('\n', 1)[0]?.replace(/:\d+/g, '')}`;
  const inherited = parent.errors.map((error) => keyOf({ ...error, file: afterMove(build, error.file) }));
  const touched = await Promise.all(errors.map(({ file, line }) => build.isTouched(build.pathOf(file), line)));
  const fresh: CompileError[] = [];
  // Of two errors in the same words, the one on an untouched line is the old one.
  for (const onTouchedLine of [false, true]) {
    for (const error of errors.filter((_, at) => touched[at] === onTouchedLine)) {
      const at = inherited.indexOf(keyOf(error));
      if (at >= 0) inherited.splice(at, 1);
      else if (onTouchedLine || !parent.obscured.has(error.file)) fresh.push(error);
    }
  }
  const neverBuilt = new Set(
    job.kind === 'port' ? [...parent.errors.map(folderOf), ...[...parent.obscured].map(dirname)] : [],
  );
  return fresh.filter((error) => !neverBuilt.has(folderOf(error)));
}

async function runJobs(
  build: CommitBuild,
  jobs: Job[],
  { facts, gaps }: StepResult<ToolMessage>,
): Promise<Compilation[]> {
  const done: Compilation[] = [];
  for (const [at, job] of jobs.entries()) {
    const { top, target, patterns, kind } = job;
    const what = patterns.length > 1 ? `${patterns.length} packages` : patterns[0];
    build.show(
      `Compiling ${what} ${spellTarget(target, build.host)}`.trim(),
      jobs.length > 1 ? at / jobs.length : undefined,
    );
    const compilation = await compileOnce(build, job);
    const { errors, obstacle } = compilation;
    done.push(compilation);
    if (obstacle) gaps.push({ status: 'unknown', reason: `go could not build ${what}: ${build.plain(obstacle)}` });
    // A generator may import what its module does not require.
    const counted = errors.filter(({ message }) => kind !== 'program' || !/module provides|go\.sum/.test(message));
    for (const error of await newErrors(build, job, counted)) {
      const fact = { ...(await build.toMessage(error, top, target)), doubtful: kind === 'program' };
      const isKnown = facts.some(
        ({ path, line, message }) => path === fact.path && line === fact.line && message === fact.message,
      );
      if (!isKnown) facts.push(fact);
    }
  }
  return done;
}

/** A builder has the repository and no more. Outside the Go project, it may be set up with its neighbours. */
async function replacementsFromOutside(build: CommitBuild): Promise<ToolMessage[]> {
  const found: ToolMessage[] = [];
  for (const { top } of build.touched.modules) {
    const [path, module] = [`${top}go.mod`, build.placeOf(top).folder];
    for (const { folder, line } of localReplacements(String(await build.touched.tree.read(path)))) {
      if (build.pathOf(resolve(module, folder, 'go.mod')) || !(await build.isTouched(path, line))) continue;
      const error = { file: join(module, 'go.mod'), line, message: `${folder} is outside the repository` };
      const doubtful = build.project.conventions.profile !== 'go';
      found.push({ ...(await build.toMessage(error, top, build.host)), doubtful });
    }
  }
  return found;
}

/** The touched packages and their tests. A touched file that was not compiled keeps the check from passing. */
export async function compileTouched(build: CommitBuild, result: StepResult<ToolMessage>): Promise<void> {
  const own = await ownJobs(build);
  // Any run of go reads go.mod, so a module with no touched package gets one too.
  const bare = build.touched.modules
    .filter(({ top }) => !own.some((job) => job.top === top))
    .map(({ top }): Job => ({ top, target: build.host, kind: 'packages', patterns: ['.'] }));
  const done = await runJobs(build, [...own, ...bare], result);
  result.facts.push(...(await replacementsFromOutside(build)));
  if (result.facts.length > 0 || result.gaps.length > 0) return;
  const left = build.touched.packages
    .flatMap(({ sources }) => sources)
    .filter(({ path, status }) => status !== 'deleted' && /\.(?:go|s)$/.test(path))
    .filter(({ path }) => !done.some(({ compiled }) => compiled.has(join(build.copy.folder, path))));
  const [first] = left;
  if (!first) return;
  const fault = done.flatMap(({ errors }) => errors)[0]?.message.split('\n', 1)[0];
  const why = fault
    ? `the change is not the cause of this error: ${build.plain(fault)}`
    : 'no build that this Go can make includes it';
  const others = left.length > 1 ? ` (and ${left.length - 1} more)` : '';
  result.gaps.push({ status: 'skipped', reason: `${first.path}${others} was not compiled; ${why}` });
}

export async function compileWider(build: CommitBuild, result: StepResult<ToolMessage>): Promise<void> {
  const jobs = await widerJobs(build);
  const done = await runJobs(build, jobs, result);
  const stuck = done.find(
    ({ compiled, errors }, at) => jobs[at]?.patterns[0] === './...' && compiled.size === 0 && errors.length > 0,
  );
  if (!stuck || result.facts.length > 0) return;
  const reason = `the module did not build before this change either: ${build.plain(stuck.errors[0]?.message.split('\n', 1)[0] ?? '')}`;
  result.gaps.push({ status: 'skipped', reason });
}
