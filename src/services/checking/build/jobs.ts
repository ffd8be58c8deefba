// What to compile, and for which platform.
import { tagsOf } from '../../../go/constraint.ts';
import type { Outline } from '../../../go/outline.ts';
import { buildsFor, NARROW_TARGET, otherSystems, spellTarget, type Target, targetFor } from '../../../go/targets.ts';
import { folderOf } from '../code/source.ts';
import type { CommitBuild } from './commit-build.ts';
import { declarationChanges, findDependents, mayBreakImporters, type PlacedFolder } from './reach.ts';
import { constraintOfFile, isHidden, outlineOrNothing, type TouchedFile, type TouchedPackage } from './touched.ts';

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

function isProgram(file: Outline | undefined): boolean {
  const isMain = (one?: { names: string[] }): boolean => one?.names[0] === 'main';
  return isMain(file?.clause) && file?.declarations.some(isMain) === true;
}

function jobsForFile({ host }: CommitBuild, owner: TouchedPackage, { path, now, before }: TouchedFile): Job[] {
  const target = targetFor(constraintOfFile(path, now ?? before), host);
  if (isProgram(now ?? before) && (!target || target.tags.length > 0)) {
    return now
      ? [{ top: owner.top, target: target ?? host, kind: 'program', patterns: [patternOf(owner.top, path)] }]
      : [];
  }
  // A file that moves to another platform may be missed on the one that it leaves.
  const former = before && !isProgram(before) ? targetFor(constraintOfFile(path, before), host) : undefined;
  return [target, former].flatMap((one) => (one ? jobFor(owner, one) : []));
}

/** The touched packages, for the platform of each touched file. */
export function ownJobs(build: CommitBuild): Job[] {
  const jobs = build.touched.packages.flatMap((owner) => [
    ...owner.sources.flatMap((file) => jobsForFile(build, owner, file)),
    // It may have been embedded.
    ...(owner.data.some(({ status }) => status === 'deleted') ? [jobFor(owner, build.host)] : []),
  ]);
  return merged(build, jobs);
}

const SYSTEM_NAMES = /\b(?:syscall|unix|windows)\.[A-Z]\w*/g;
/** Constants that may overflow an int of 32 bits. */
const WIDE_CONSTANTS =
  /\b(?:math\.M(?:ax|in)(?:Int64|Uint32|Uint64)|1 ?<< ?(?:3[1-9]|[4-6]\d)|0x[\da-fA-F_]{8,}|\d{10,})\b/g;

function gains({ now, before }: TouchedFile, pattern: RegExp): boolean {
  const known = new Set<string>(before?.code.match(pattern) ?? []);
  return now?.code.match(pattern)?.some((use) => !known.has(use)) ?? false;
}

/** Whether the file's edit may suit only the system that it was written on. */
function isUnportable(file: TouchedFile): boolean {
  if (gains(file, SYSTEM_NAMES)) return true;
  const isConstrained = tagsOf(constraintOfFile(file.path, file.now ?? file.before)).length > 0;
  return isConstrained && !isProgram(file.now ?? file.before) && declarationChanges([file]).come.length > 0;
}

/** The Go project's builders cover every system; another project may not care to. */
function portJobs({ project, host, touched }: CommitBuild): Job[] {
  if (project.conventions.profile !== 'go') return [];
  return touched.packages.flatMap((owner) => {
    const targets = [
      ...(owner.sources.some(isUnportable) ? otherSystems(host) : []),
      ...(owner.sources.some((file) => gains(file, WIDE_CONSTANTS)) ? [NARROW_TARGET] : []),
    ];
    const isShared = (target: Target): boolean =>
      owner.sources.some(({ path, now }) => now && buildsFor(constraintOfFile(path, now), target, host));
    return targets.filter(isShared).map((target) => jobFor(owner, target, 'port'));
  });
}

/** Untouched files for other platforms that mention a name which the commit adds, changes or removes. */
async function mentionJobs(build: CommitBuild, folders: PlacedFolder[]): Promise<Job[]> {
  const { touched, host, copy } = build;
  const { gone, come } = declarationChanges(touched.packages.flatMap(({ sources }) => sources));
  const names = [...gone, ...come].flatMap((one) => one.names).filter((name) => !/^(?:_|init|main|)$/.test(name));
  const jobs: Job[] = [];
  for (const path of await copy.goFilesWith([...new Set(names)], { wholeWords: true })) {
    const owner = !isHidden(path) && folders.find(({ folder }) => folder === folderOf(path));
    if (!owner) continue;
    const file = outlineOrNothing(await touched.tree.read(path));
    const constraint = constraintOfFile(path, file);
    const isCovered = jobs.some(
      (job) => job.patterns[0] === patternOf(owner.top, owner.folder) && buildsFor(constraint, job.target, host),
    );
    const target = isCovered || isProgram(file) ? undefined : targetFor(constraint, host);
    if (target) jobs.push(jobFor(owner, target));
  }
  return jobs;
}

/** What else the commit may have broken: importers, a module whose requirements changed, and other platforms. */
export async function widerJobs(build: CommitBuild): Promise<Job[]> {
  const { touched, host } = build;
  const dependents = await findDependents(build, touched.packages.filter(mayBreakImporters));
  const jobs = [
    ...touched.modules.map(({ top }): Job => ({ top, target: host, kind: 'packages', patterns: ['./...'] })),
    ...dependents.map((dependent) => jobFor(dependent, host)),
    ...(await mentionJobs(build, [...touched.packages, ...dependents])),
    ...portJobs(build),
  ];
  const keyOf = ({ top, target }: Job, pattern = ''): string => [top, spellTarget(target, host), pattern].join('\0');
  const done = new Set(ownJobs(build).flatMap((job) => job.patterns.map((pattern) => keyOf(job, pattern))));
  return merged(
    build,
    jobs.filter((job) => !done.has(keyOf(job, job.patterns[0]))),
  );
}
