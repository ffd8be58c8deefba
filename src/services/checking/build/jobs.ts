// What to compile, and for which platform.
import type { Outline } from '../../../go/outline.ts';
import { buildsFor, spellTarget, type Target, targetFor } from '../../../go/targets.ts';
import { folderOf, placeInModule } from '../code/source.ts';
import type { CommitBuild } from './commit-build.ts';
import { portsAtRisk } from './portability.ts';
import { changedNames, findDependentModules, findDependents, mayBreakImporters, type PlacedFolder } from './reach.ts';
import {
  constraintOfFile,
  isHidden,
  isProgram,
  outlineOrNothing,
  readSiblings,
  type TouchedFile,
  type TouchedPackage,
} from './touched.ts';

/** One run of the go command. */
export interface Job {
  /** The folder of go.mod. */
  top: string;
  target: Target;
  patterns: string[];
  /**
   * A 'program' is one file that is kept out of its package, as generators are. A 'port' is a system that no touched
   * file asks for, and that counts only if the parent compiled for it.
   */
  kind: 'packages' | 'program' | 'port';
}

export function patternOf(top: string, path: string): string {
  return `./${path.slice(top.length)}`.replace(/\/$/, '');
}

function jobFor({ top, folder }: PlacedFolder, target: Target, kind: Job['kind'] = 'packages'): Job {
  return { top, target, kind, patterns: [patternOf(top, folder)] };
}

/** Joins the jobs that can share a run. Those for the host come first. */
function merged({ host }: CommitBuild, jobs: Job[]): Job[] {
  const byRun = new Map<string, Job>();
  for (const job of jobs) {
    const key = [job.top, spellTarget(job.target, host), job.kind, job.kind === 'program' && job.patterns].join('\0');
    byRun.set(key, { ...job, patterns: [...new Set([...(byRun.get(key)?.patterns ?? []), ...job.patterns])] });
  }
  const isCross = ({ target }: Job): number => Number(spellTarget(target, host) !== '');
  return [...byRun.values()].sort((a, b) => isCross(a) - isCross(b));
}

/** Whether the file is a program that a tag keeps out of its package, and not the main function of that package. */
async function standsAlone({ host, touched }: CommitBuild, path: string, file: Outline | undefined): Promise<boolean> {
  if (!isProgram(file)) return false;
  const target = targetFor(constraintOfFile(path, file), host);
  if (!target || target.tags.length === 0) return !target;
  const siblings = await readSiblings(touched.tree, path, (one) => !one.endsWith('_test.go'));
  return siblings
    .filter((one) => buildsFor(constraintOfFile(one.path, one.file), target, host))
    .some((one) => one.file.clause?.names[0] !== 'main' || isProgram(one.file));
}

async function jobsForFile(
  build: CommitBuild,
  owner: TouchedPackage,
  { path, now, before }: TouchedFile,
): Promise<Job[]> {
  const { host } = build;
  const target = targetFor(constraintOfFile(path, now ?? before), host);
  if (await standsAlone(build, path, now ?? before)) {
    return now
      ? [{ top: owner.top, target: target ?? host, kind: 'program', patterns: [patternOf(owner.top, path)] }]
      : [];
  }
  // A file that moves to another platform may be missed on the one that it leaves.
  const former = before && !isProgram(before) ? targetFor(constraintOfFile(path, before), host) : undefined;
  return [target, former].flatMap((one) => (one ? jobFor(owner, one) : []));
}

/** The touched packages, for the platform of each touched file. */
export async function ownJobs(build: CommitBuild): Promise<Job[]> {
  const jobs = build.touched.packages.flatMap((owner) => owner.sources.map((file) => jobsForFile(build, owner, file)));
  return merged(build, (await Promise.all(jobs)).flat());
}

/** The Go project's builders cover every system; another project may not care to. */
async function portJobs(build: CommitBuild): Promise<Job[]> {
  if (build.project.conventions.profile !== 'go') return [];
  const jobs = build.touched.packages.map(async (owner) =>
    (await portsAtRisk(build, owner)).map((target) => jobFor(owner, target, 'port')),
  );
  return (await Promise.all(jobs)).flat();
}

/** Untouched files for other platforms that mention a name which the commit adds, changes or removes. */
async function mentionJobs(build: CommitBuild, folders: PlacedFolder[]): Promise<Job[]> {
  const { touched, host, copy } = build;
  const names = changedNames(touched.packages.flatMap(({ sources }) => sources));
  const jobs: Job[] = [];
  for (const path of await copy.goFilesWith(names, { wholeWords: true })) {
    const owner = !isHidden(path) && folders.find(({ folder }) => folder === folderOf(path));
    if (!owner) continue;
    const file = outlineOrNothing(await touched.tree.read(path));
    const constraint = constraintOfFile(path, file);
    const isCovered = jobs.some(
      (job) =>
        job.top === owner.top &&
        job.patterns[0] === patternOf(owner.top, owner.folder) &&
        buildsFor(constraint, job.target, host),
    );
    const target = isCovered || (await standsAlone(build, path, file)) ? undefined : targetFor(constraint, host);
    if (target) jobs.push(jobFor(owner, target));
  }
  return jobs;
}

/** The packages above a deleted file that embed something. */
async function embedJobs({ commit, copy, touched, host }: CommitBuild): Promise<Job[]> {
  const deleted = commit.files.filter(({ status }) => status === 'deleted');
  const jobs: Job[] = [];
  for (const path of deleted.length > 0 ? await copy.goFilesWith(['//go:embed']) : []) {
    const folder = folderOf(path);
    if (isHidden(path) || !deleted.some((file) => file.path.startsWith(folder))) continue;
    const placement = await placeInModule(touched.tree, path);
    const target = targetFor(constraintOfFile(path, outlineOrNothing(await touched.tree.read(path))), host);
    if (placement && target) jobs.push(jobFor({ ...placement, folder }, target));
  }
  return jobs;
}

/** All of each module whose requirements changed, or those of a module that it builds with. */
async function moduleJobs(build: CommitBuild): Promise<Job[]> {
  const { modules, workspaceModules } = build.touched;
  const dependents = await Promise.all(modules.map((module) => findDependentModules(build, module)));
  return [...modules, ...workspaceModules, ...dependents.flat()].map(({ top }) => ({
    top,
    target: build.host,
    kind: 'packages',
    patterns: ['./...'],
  }));
}

/** What else the commit may have broken: importers, a module whose requirements changed, and other platforms. */
export async function widerJobs(build: CommitBuild): Promise<Job[]> {
  const { touched, host } = build;
  const dependents = await findDependents(build, touched.packages.filter(mayBreakImporters));
  const jobs = [
    ...(await moduleJobs(build)),
    ...dependents.map((dependent) => jobFor(dependent, host)),
    ...(await embedJobs(build)),
    ...(await mentionJobs(build, [...touched.packages, ...dependents])),
    ...(await portJobs(build)),
  ];
  const keyOf = ({ top, target }: Job, pattern = ''): string => [top, spellTarget(target, host), pattern].join('\0');
  const done = new Set((await ownJobs(build)).flatMap((job) => job.patterns.map((pattern) => keyOf(job, pattern))));
  return merged(
    build,
    jobs.filter((job) => !done.has(keyOf(job, job.patterns[0]))),
  );
}
