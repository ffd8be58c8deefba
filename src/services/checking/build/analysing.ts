// The tools that look at code which compiles. The change answers only for what they say of its own lines.

import { basename, dirname, join, resolve } from 'node:path';
import type { NewerApiUse, ToolMessage } from '../../../checks/build/facts.ts';
import type { GoPlace } from '../../../go/command.ts';
import { canHold } from '../../../go/constraint.ts';
import { isGenerated } from '../../../go/generated.ts';
import { minorOf } from '../../../go/module.ts';
import type { Outline } from '../../../go/outline.ts';
import { runStaticcheck } from '../../../go/staticcheck.ts';
import { parseApiNames } from '../../../go/std-api.ts';
import { runVet, type Vetting } from '../../../go/vet.ts';
import { readBytes } from '../../../system/files.ts';
import { findInstalledTool, installCommand } from '../../project/go-tools.ts';
import type { CommitBuild, StepResult } from './commit-build.ts';
import { compileOnce } from './compiling.ts';
import { ownJobs } from './jobs.ts';
import { constraintOfFile, type TouchedFile } from './touched.ts';

/** From this go line on, go vet knows which library names are too new. */
const FIRST_VETTED_RELEASE = 21;

async function analyse(
  build: CommitBuild,
  tool: string,
  run: (place: GoPlace, patterns: string[]) => Promise<Vetting>,
  { facts, gaps }: StepResult<ToolMessage>,
): Promise<void> {
  for (const job of (await ownJobs(build)).filter(({ kind }) => kind === 'packages')) {
    const place = build.placeOf(job.top, job.target);
    const { compiled, obscured, errors } = await compileOnce(build, job);
    const unfit = new Set([...obscured, ...errors.map(({ file }) => file)].map(dirname));
    const fit = new Set([...compiled].map(dirname).filter((folder) => !unfit.has(folder)));
    const patterns = job.patterns.filter((pattern) => fit.has(resolve(place.folder, pattern)));
    if (patterns.length === 0) continue;
    build.show(`Running ${tool}`);
    const { diagnostics, obstacle } = await run(place, patterns);
    if (obstacle) gaps.push({ status: 'unknown', reason: `${tool} could not finish: ${build.plain(obstacle)}` });
    for (const diagnostic of diagnostics) {
      const fact = { ...(await build.toMessage(diagnostic, job.top, job.target)), code: diagnostic.code };
      const isKnown = facts.some(
        ({ path, line, message }) => path === fact.path && line === fact.line && message === fact.message,
      );
      const isOurs =
        (await build.isTouched(fact.path, fact.line)) && !isGenerated(String(await build.touched.tree.read(fact.path)));
      if (isOurs && !isKnown) facts.push(fact);
    }
  }
}

export function vetPackages(build: CommitBuild, result: StepResult<ToolMessage>): Promise<void> {
  return analyse(build, 'go vet', (place, patterns) => runVet(build.copy.go, place, patterns), result);
}

export async function staticcheckPackages(build: CommitBuild, result: StepResult<ToolMessage>): Promise<void> {
  const program = await findInstalledTool(build.project.context, build.project.root, 'staticcheck');
  if (program)
    await analyse(
      build,
      'staticcheck',
      (place, patterns) => runStaticcheck(build.copy.go, program, place, patterns),
      result,
    );
  else
    result.gaps.push({
      status: 'unknown',
      reason: `staticcheck was not found. Run '${installCommand('staticcheck')}'.`,
    });
}

/** The release that brought each name of the standard library, for those after `release`. */
function namesAfter({ host }: CommitBuild, release: number): Map<string, number> {
  const folder = join(host.root, 'api');
  const names = new Map<string, number>();
  for (let later = host.release; later > release; later--) {
    for (const name of parseApiNames(String(readBytes(join(folder, `go1.${later}.txt`)) ?? ''))) names.set(name, later);
  }
  return names;
}

/** The path of each import, by the name that the file calls it. */
function importsByName({ imports, code }: Outline): Map<string, string> {
  return new Map(
    imports.map(({ start, end, names: [path = ''] }) => {
      const alias = /^(?:import\b)?\s*(\w*)/.exec(code.slice(start, end))?.[1];
      return [alias || basename(path.replace(/\/v\d+$/, '')), path];
    }),
  );
}

function usesIn({ path, now, before }: TouchedFile, names: Map<string, number>, allowed: string): NewerApiUse[] {
  if (!now) return [];
  const packages = importsByName(now);
  // Each new port lists all of syscall's names again.
  packages.delete('syscall');
  const selectors = /(?<![\w.])(\w+)\.([A-Z]\w*)/g;
  const known = new Set<string>(before?.code.match(selectors) ?? []);
  return [...now.code.matchAll(selectors)].flatMap(({ 0: name, 1: qualifier = '', 2: member, index }) => {
    const since = names.get(`${packages.get(qualifier)}.${member}`);
    if (!since || known.has(name) || !canHold({ all: [constraintOfFile(path, now), { not: `go1.${since}` }] }))
      return [];
    known.add(name);
    const { line, column } = now.lines.positionAt(index);
    return { path, line, column, excerpt: now.lines.textOf(line), name, since: `1.${since}`, allowed };
  });
}

export async function findNewerApi(build: CommitBuild, { facts }: StepResult<NewerApiUse>): Promise<void> {
  const byVersion = new Map<string, Map<string, number>>();
  for (const {
    module: { goVersion },
    sources,
  } of build.touched.packages) {
    if (minorOf(goVersion) >= FIRST_VETTED_RELEASE || sources.length === 0) continue;
    const names = byVersion.get(goVersion) ?? namesAfter(build, minorOf(goVersion));
    byVersion.set(goVersion, names);
    facts.push(...sources.flatMap((file) => usesIn(file, names, goVersion)));
  }
}
