// The commands that write files: each runs in the copy, and what it changes there is stale in the commit.
import { basename, join } from 'node:path';
import type { StaleFile } from '../../../checks/build/facts.ts';
import { readBlobs } from '../../../git/blobs.ts';
import type { FileChange } from '../../../model/commit.ts';
import { GcrError, ignoreFailure, reasonOf } from '../../../model/errors.ts';
import { ProcessTimeout } from '../../../system/process.ts';
import { folderOf, placeInModule } from '../code/source.ts';
import { isLink } from './build-tree.ts';
import type { CommitBuild, StepResult } from './commit-build.ts';
import { patternOf } from './jobs.ts';
import { importChanges, type PlacedFolder } from './reach.ts';
import { isHidden } from './touched.ts';

const SAMPLE_LINES = 4;
const SAMPLE_WIDTH = 72;

interface Rewritten extends FileChange {
  /** The lines that come and go, each after a + or a -. */
  lines: string[];
}

async function withLines({ project }: CommitBuild, change: FileChange): Promise<Rewritten> {
  const contents = await readBlobs(project.git, [change.oldBlob, change.blob]);
  const [before = [], after = []] = contents.map((content) =>
    content && !content.includes(0) ? String(content).split('\n') : [],
  );
  const only = (these: string[], those: Set<string>, sign: string): string[] =>
    these.filter((line) => line.trim() && !those.has(line)).map((line) => `${sign} ${line.trim()}`);
  return { ...change, lines: [...only(before, new Set(after), '-'), ...only(after, new Set(before), '+')] };
}

async function runAndCompare(build: CommitBuild, commit: string, top: string, args: string[]): Promise<Rewritten[]> {
  const { copy } = build;
  await copy.checkOut(commit);
  copy.willChange();
  const { status, stderr } = await copy.go.run(args, build.placeOf(top));
  const said = build
    .plain(stderr)
    .split('\n')
    .filter((line) => line.trim() && !/^(?:# |go: (?:downloading|finding))/.test(line));
  // A generator speaks first, and go then adds only that it failed.
  const why = said.at(args[0] === 'generate' ? 0 : -1)?.trim();
  if (status !== 0) throw new GcrError(`'go ${args.join(' ')}' failed`, { why });
  const changes = (await copy.changesSince(commit)).filter(({ path }) => !copy.isSetAside(path));
  return Promise.all(changes.map((change) => withLines(build, change)));
}

/** What the command changes in the commit, less what it would change in the parent as well. */
async function findStale(build: CommitBuild, top: string, folder: string, args: string[]): Promise<StaleFile[]> {
  const rewritten = await runAndCompare(build, build.commit.hash, top, args);
  if (rewritten.length === 0) return [];
  const inherited = await build.inParent(top, (parent) =>
    runAndCompare(build, parent, top, args).catch((error) =>
      error instanceof ProcessTimeout ? Promise.reject(error) : ignoreFailure(error),
    ),
  );
  return rewritten.flatMap(({ lines, ...change }) => {
    const earlier = inherited?.find(({ path }) => path === change.path);
    const old = new Set(earlier?.lines);
    const fresh = lines.filter((line) => !old.has(line));
    if (earlier && fresh.length === 0) return [];
    const sample = fresh.slice(0, SAMPLE_LINES).map((line) => line.slice(0, SAMPLE_WIDTH));
    return { ...change, folder, sample, wasStale: earlier !== undefined };
  });
}

export async function tidyModules(build: CommitBuild, { facts, gaps }: StepResult<StaleFile>): Promise<void> {
  const { packages, modules } = build.touched;
  const importing = packages.filter(({ sources, module }) =>
    sources.flatMap(importChanges).some((name) => /^[^/]*\./.test(name) && !`${name}/`.startsWith(`${module.path}/`)),
  );
  for (const top of new Set([...modules, ...importing].map((one) => one.top))) {
    build.show('Running go mod tidy');
    await build.copy.checkOut(build.commit.hash);
    // go would write through the link, to a file outside the copy.
    const link = ['go.mod', 'go.sum'].find((name) => isLink(join(build.copy.folder, top, name)));
    if (link) gaps.push({ status: 'skipped', reason: `go mod tidy was not run, since ${top}${link} is a link` });
    else facts.push(...(await findStale(build, top, top, ['mod', 'tidy'])));
  }
}

/** The packages whose generators may read what the commit touches. */
async function findGenerating({ copy, touched, commit }: CommitBuild): Promise<PlacedFolder[]> {
  const paths = commit.files.map(({ path }) => path);
  const found = new Map<string, PlacedFolder>();
  for (const path of (await copy.goFilesWith(['//go:generate'])).filter((one) => !isHidden(one))) {
    const folder = folderOf(path);
    const directives = String(await touched.tree.read(path)).match(/^\/\/go:generate .*/gm) ?? [];
    const words = new Set(directives.flatMap((line) => line.split(/[\s/="]+/)));
    const isOwn = (file: string): boolean => (folder ? file.startsWith(folder) : !file.includes('/'));
    const isNamed = (file: string): boolean => words.has(basename(file)) || words.has(basename(folderOf(file)) || '/');
    const placement =
      directives.length > 0 &&
      paths.some((file) => isOwn(file) || isNamed(file)) &&
      (await placeInModule(touched.tree, path));
    if (placement) found.set(folder, { ...placement, folder });
  }
  return [...found.values()];
}

/** Runs the repository's code. */
export async function generate(build: CommitBuild, { facts, gaps }: StepResult<StaleFile>): Promise<void> {
  const packages = await findGenerating(build);
  for (const [at, { top, folder }] of packages.entries()) {
    build.show(`Running go generate in ${folder || '.'}`, at / packages.length);
    try {
      const stale = await findStale(build, top, folder, ['generate', patternOf(top, folder)]);
      facts.push(...stale.filter(({ path }) => !facts.some((known) => known.path === path)));
    } catch (error) {
      if (error instanceof ProcessTimeout) throw error;
      gaps.push({ status: 'unknown', reason: reasonOf(error) });
    }
  }
}
