// How far the effects of a commit can reach beyond the files that it touches.
import { localReplacements } from '../../../go/module.ts';
import type { Declaration, Outline } from '../../../go/outline.ts';
import { folderOf, type Placement, placeInModule } from '../code/source.ts';
import type { CommitBuild } from './commit-build.ts';
import { constraintOfFile, isHidden, type TouchedFile, type TouchedPackage } from './touched.ts';

export interface PlacedFolder extends Placement {
  folder: string;
}

/** A declaration as other code sees it: a function without its body. */
function headOf({ text, code }: Outline, { start, end, hasBody }: Declaration): string {
  let at = end;
  for (let depth = 0; hasBody && at > start && (depth > 0 || at === end); ) {
    at--;
    depth += Number(code[at] === '}') - Number(code[at] === '{');
  }
  return text.slice(start, at);
}

function declarationsOf(sources: TouchedFile[], side: 'now' | 'before'): Map<string, Declaration> {
  const entries = sources.flatMap(({ path, [side]: file }) => {
    if (!file) return [];
    const where = JSON.stringify([file.clause?.names, constraintOfFile(path, file)]);
    // The value of a constant may hang on its place in the group.
    const key = (one: Declaration, at: number): string =>
      `${where} ${headOf(file, one)} ${one.kind === 'const' && one.group ? file.declarations[at - 1]?.names : ''}`;
    return file.declarations.map((one, at): [string, Declaration] => [key(one, at), one]);
  });
  return new Map(entries);
}

/** A changed declaration is among both. */
export function declarationChanges(sources: TouchedFile[]): { gone: Declaration[]; come: Declaration[] } {
  const [before, now] = [declarationsOf(sources, 'before'), declarationsOf(sources, 'now')];
  const only = (these: typeof now, those: typeof now): Declaration[] =>
    [...these].filter(([key]) => !those.has(key)).map(([, declaration]) => declaration);
  return { gone: only(before, now), come: only(now, before) };
}

/** What other code may say to use the declarations that changed. It can use a field without naming the type. */
export function changedNames(sources: TouchedFile[]): string[] {
  const { gone, come } = declarationChanges(sources);
  const members = sources.flatMap(({ before }) =>
    (before?.declarations ?? [])
      .filter((one) => one.kind === 'type' && gone.includes(one))
      .flatMap(({ start, end }) => before?.code.slice(start, end).match(/(?<=[{;,\n][ \t]*)[A-Za-z_]\w*/g) ?? []),
  );
  const names = [...[...gone, ...come].flatMap((one) => one.names), ...members];
  return [...new Set(names)].filter((name) => !/^(?:_|init|main|)$/.test(name));
}

export function importChanges({ now, before }: TouchedFile): string[] {
  const [ours = [], theirs = []] = [now, before].map((file) => file?.imports.flatMap(({ names }) => names) ?? []);
  return [...ours.filter((name) => !theirs.includes(name)), ...theirs.filter((name) => !ours.includes(name))];
}

/** False when only the bodies of functions changed, or plain names were added, which no importer can notice. */
export function mayBreakImporters({ sources, module }: TouchedPackage): boolean {
  const code = sources.filter(({ path }) => path.endsWith('.go') && !path.endsWith('_test.go'));
  const { gone, come } = declarationChanges(code);
  const isUnread = ({ status, now, before }: TouchedFile): boolean =>
    status !== 'added' && !(now?.sound && before?.sound);
  // A new import may close a cycle through an importer's test.
  const isOwn = (name: string): boolean => module.path === 'std' || name.startsWith(module.path);
  return (
    gone.length > 0 ||
    come.some(({ receiver }) => receiver) ||
    code.some(isUnread) ||
    code.flatMap(importChanges).some(isOwn)
  );
}

/** Whether `importer` builds with this repository's copy of a module, and not a published one. */
async function sees(build: CommitBuild, importer: Placement, { top, module }: Placement): Promise<boolean> {
  if (importer.top === top || module.path === 'std') return true;
  const [theirs, ours] = [importer.top, top].map((one) => build.copy.workspaceOf(build.placeOf(one).folder));
  if (theirs && theirs === ours) return true;
  const goMod = String(await build.touched.tree.read(`${importer.top}go.mod`));
  return localReplacements(goMod).some(({ modulePath }) => modulePath === module.path);
}

/** The repository's other modules that build with `used`, and so must agree with its go.mod. */
export async function findDependentModules(build: CommitBuild, used: Placement): Promise<Placement[]> {
  const files = await build.copy.goFilesWith([`"${used.module.path}"`, `"${used.module.path}/`]);
  const found = new Map<string, Placement>();
  for (const folder of new Set(files.filter((path) => !isHidden(path)).map(folderOf))) {
    const placement = await placeInModule(build.touched.tree, folder);
    if (placement && placement.top !== used.top && (await sees(build, placement, used)))
      found.set(placement.top, placement);
  }
  return [...found.values()];
}

/** The packages that import `packages`, directly or through others, nearest first. */
export async function findDependents(build: CommitBuild, packages: PlacedFolder[]): Promise<PlacedFolder[]> {
  const found = new Map<string, PlacedFolder>();
  const followed = new Set(packages.map(({ folder }) => folder));
  for (let level = packages; level.length > 0; ) {
    const files = await build.copy.goFilesWith(level.map(({ importPath }) => `"${importPath}"`));
    const next: PlacedFolder[] = [];
    for (const path of files.filter((one) => !isHidden(one) && !followed.has(folderOf(one)))) {
      const [folder, placement] = [folderOf(path), await placeInModule(build.touched.tree, path)];
      const seen = placement && (await Promise.all(level.map((one) => sees(build, placement, one))));
      if (!placement || !seen?.includes(true)) continue;
      found.set(folder, { ...placement, folder });
      // Nothing imports a test, so the search ends there.
      if (path.endsWith('_test.go') || followed.has(folder)) continue;
      followed.add(folder);
      next.push({ ...placement, folder });
    }
    level = next;
  }
  return [...found.values()];
}
