// Which other platforms an edit may break, though it compiles where it was written.
import { tagsOf } from '../../../go/constraint.ts';
import { tagsOfFileName } from '../../../go/platforms.ts';
import { buildsFor, NARROW_TARGET, otherSystems, type Target } from '../../../go/targets.ts';
import type { CommitBuild } from './commit-build.ts';
import { declarationChanges } from './reach.ts';
import { constraintOfFile, isProgram, readSiblings, type TouchedFile, type TouchedPackage } from './touched.ts';

const SYSTEM_NAMES = /\b(?:syscall|unix|windows)\.[A-Z]\w*/g;
/** Constants that may overflow an int of 32 bits. */
const WIDE_CONSTANTS =
  /\b(?:math\.M(?:ax|in)(?:Int64|Uint32|Uint64)|1 ?<< ?(?:3[1-9]|[4-6]\d)|0x[\da-fA-F_]{8,}|\d{10,})\b/g;
const NAMES = /\b[A-Za-z_]\w*/g;

function gained({ now, before }: TouchedFile, pattern: RegExp): string[] {
  const known = new Set<string>(before?.code.match(pattern) ?? []);
  return now?.code.match(pattern)?.filter((use) => !known.has(use)) ?? [];
}

/** Whether the file's edit may suit only the system that it was written on. */
function isUnportable(file: TouchedFile): boolean {
  if (gained(file, SYSTEM_NAMES).length > 0) return true;
  const isConstrained = tagsOf(constraintOfFile(file.path, file.now ?? file.before)).length > 0;
  return isConstrained && !isProgram(file.now ?? file.before) && declarationChanges([file]).come.length > 0;
}

/** The other systems that lack a name which the edit begins to use, since only files for some platforms declare it. */
async function systemsLackingNames(
  { touched, host }: CommitBuild,
  { folder, sources }: TouchedPackage,
): Promise<Target[]> {
  const used = new Set(sources.flatMap((file) => gained(file, NAMES)));
  if (used.size === 0) return [];
  const isConstrained = (path: string, text: string): boolean =>
    tagsOfFileName(path.slice(folder.length)).length > 0 || /^\/\/go:build /m.test(text);
  const declared = (await readSiblings(touched.tree, folder, isConstrained)).map(({ path, file }) => ({
    constraint: constraintOfFile(path, file),
    names: file.declarations.flatMap(({ names }) => names).filter((name) => used.has(name)),
  }));
  const namesFor = (target: Target): string[] =>
    declared.flatMap(({ constraint, names }) => (buildsFor(constraint, target, host) ? names : []));
  const onHost = namesFor(host);
  return otherSystems(host).filter((target) => {
    const there = new Set(namesFor(target));
    return onHost.some((name) => !there.has(name));
  });
}

export async function portsAtRisk(build: CommitBuild, owner: TouchedPackage): Promise<Target[]> {
  const { sources } = owner;
  const targets = [
    ...(sources.some(isUnportable) ? otherSystems(build.host) : await systemsLackingNames(build, owner)),
    ...(sources.some((file) => gained(file, WIDE_CONSTANTS).length > 0) ? [NARROW_TARGET] : []),
  ];
  return targets.filter((target) =>
    sources.some(({ path, now }) => now && buildsFor(constraintOfFile(path, now), target, build.host)),
  );
}
