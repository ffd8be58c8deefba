// What belongs in a commit, and what does not.

import { isUtf8 } from 'node:buffer';
import { join, posix } from 'node:path';
import type { ContentFacts, EditedFile, UntrackedFacts } from '../../checks/commit/facts.ts';
import { headOf, isOutput, mayGenerate } from '../../checks/commit/generators.ts';
import { applyFixes } from '../../checks/fixer.ts';
import { needs, runRules } from '../../checks/policy.ts';
import { readBlobs } from '../../git/blobs.ts';
import { goLinesMatching, untrackedFiles } from '../../git/search.ts';
import { readWhitespaceErrors, type WhitespaceError } from '../../git/whitespace.ts';
import { scan } from '../../go/scan.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { Finding } from '../../model/finding.ts';
import { inBackground } from '../../model/lazy.ts';
import { LIMITS } from '../../model/limits.ts';
import { readBytes } from '../../system/files.ts';
import type { Project } from '../project/project.ts';
import { isGoItself } from '../server/mirror.ts';
import type { CheckScope, Commits, Inspector, Mend } from './inspection.ts';

/** More than this is a build's output that nobody told git to ignore. */
const MOST_UNTRACKED = 500;
const MOST_FORGOTTEN = 5;

function asText(content: Buffer | undefined): string {
  return content && content.length <= LIMITS.sourceBytes && !content.includes(0) && isUtf8(content)
    ? String(content)
    : '';
}

async function readEdits({ git }: Project, { files }: Commit): Promise<EditedFile[]> {
  const changes = files.filter(({ mode }) => mode !== '160000' && mode !== '120000');
  const contents = await readBlobs(
    git,
    changes.flatMap(({ blob, oldBlob }) => [blob, oldBlob]),
  );
  return changes.map((change, at) => ({
    ...change,
    text: asText(contents[2 * at]),
    before: asText(contents[2 * at + 1]),
  }));
}

async function readVendorLists({ git }: Project, { hash, files }: Commit): Promise<Map<string, string>> {
  const own = files.filter(({ path }) => !/(?:^|\/)testdata\//.test(path));
  const folders = [...new Set(own.flatMap(({ path }) => /^(?:.*?\/)??vendor\//.exec(path)?.[0] ?? []))];
  const lists = await readBlobs(
    git,
    folders.map((folder) => `${hash}:${folder}modules.txt`),
  );
  return new Map(folders.map((folder, at) => [folder, asText(lists[at])]));
}

function withoutComments(text: string): string {
  const { comments } = scan(text);
  const pieces = comments.map(({ end }, at) => text.slice(end, comments[at + 1]?.start));
  return (text.slice(0, comments[0]?.start) + pieces.join('')).replace(/\s+/g, '');
}

interface Mention {
  path: string;
  text: string;
}

function namesProgram({ path, text }: Mention, program: string): boolean {
  const folder = posix.dirname(program);
  const words = text.split(/[\s"'`;]+/).map((word) => word.replace(/(?<=\w)\.$/, ''));
  const places = words.map((word) => posix.join(posix.dirname(path), word));
  return (
    places.includes(program) ||
    words.some((word, at) => word.includes('/') && (places[at] === folder || word.endsWith(`/${folder}`)))
  );
}

/** The first file that runs the generator or is its output. A generator's own template has the header as well. */
async function firstUser({ git }: Project, hash: string, mentions: Mention[]): Promise<string | undefined> {
  for (const { path, text } of mentions) {
    if (text.startsWith('//go:generate')) return path;
    const [content] = await readBlobs(git, [`${hash}:${path}`]);
    if (headOf(String(content ?? '')).includes(text)) return path;
  }
  return undefined;
}

async function findGenerators(
  project: Project,
  { hash }: Commit,
  edits: EditedFile[],
): Promise<ContentFacts['generators']> {
  const programs = edits.filter(
    (file) =>
      file.status === 'modified' && mayGenerate(file) && withoutComments(file.text) !== withoutComments(file.before),
  );
  if (programs.length === 0) return [];
  const mentions = await goLinesMatching(project.git, hash, /^..(go:generate|.*[Gg]enerated (by|from|with|using)) /);
  const generators: ContentFacts['generators'] = [];
  for (const { path } of programs) {
    const candidates = mentions.filter((mention) => namesProgram(mention, path));
    const namedIn = await firstUser(project, hash, candidates);
    if (namedIn) generators.push({ path, namedIn: namedIn === path ? 'its own go:generate line' : namedIn });
  }
  return generators;
}

async function reviewContents(scope: CheckScope, commit: Commit, edits: EditedFile[]): Promise<Finding[]> {
  const project = scope.workspace as Project;
  if (!needs(scope.policy, 'contents')) return [];
  const facts: ContentFacts = {
    message: commit.message,
    paths: commit.files.map(({ path }) => path),
    edits,
    vendorLists: await readVendorLists(project, commit),
    // build/generated knows, where this can only suspect.
    generators: scope.mayRun.generate ? [] : await findGenerators(project, commit, edits),
    isStandardLibrary: isGoItself(project.root),
  };
  return runRules(scope.policy, 'contents', facts, commit.hash);
}

function reviewSpacing(
  { policy }: CheckScope,
  { hash }: Commit,
  edits: EditedFile[],
  errors: WhitespaceError[],
): Finding[] {
  const own = errors.filter(({ commit }) => commit === hash);
  return edits.flatMap((file) => {
    const faults = own.filter(({ path }) => path === file.path);
    return faults.length > 0 && file.text && !isOutput(file.text)
      ? runRules(policy, 'spacing', { file, faults }, hash)
      : [];
  });
}

function readIfPossible(path: string): string | undefined {
  try {
    return asText(readBytes(path, LIMITS.sourceBytes));
  } catch (error) {
    return ignoreFailure(error);
  }
}

/** The work tree says something of the commit that is checked out, and of no other. */
async function readUntracked(
  { workspace, policy }: CheckScope,
  { commits, pending, worktree }: Commits,
): Promise<UntrackedFacts['untracked']> {
  const { git, root, head } = workspace as Project;
  const isCheckedOut = worktree || commits.at(-1)?.hash === head.commit;
  if (!pending || !isCheckedOut || !needs(policy, 'untracked')) return [];
  const paths = (await untrackedFiles(git)).filter((path) => !path.endsWith('/'));
  const [code, others] = [paths.filter((path) => path.endsWith('.go')), paths.filter((path) => !path.endsWith('.go'))];
  return [...code, ...others].slice(0, MOST_UNTRACKED).map((path) => ({
    path,
    text: path.endsWith('.go') ? readIfPossible(join(root, path)) : undefined,
  }));
}

function readSpacing({ workspace, policy }: CheckScope, commits: Commit[]): Promise<WhitespaceError[]> {
  const hashes = needs(policy, 'spacing') ? commits.map(({ hash }) => hash) : [];
  return hashes.length > 0 ? readWhitespaceErrors(workspace.git, hashes) : Promise.resolve([]);
}

export const inspector: Inspector = {
  async inspect(scope) {
    const subject = scope.subject as Commits;
    const spacing = inBackground(readSpacing(scope, subject.commits));
    const untracked = inBackground(readUntracked(scope, subject));
    const findings: Finding[] = [];
    const forgotten = new Map<string | undefined, Finding>();
    for (const commit of subject.commits) {
      const edits = await readEdits(scope.workspace as Project, commit);
      findings.push(
        ...(await reviewContents(scope, commit, edits)),
        ...reviewSpacing(scope, commit, edits, await spacing),
      );
      for (const finding of runRules(scope.policy, 'untracked', { edits, untracked: await untracked }, commit.hash))
        forgotten.set(finding.path, finding);
    }
    // A piece of a string keeps all of it in memory; a copy lets the files go.
    return { findings: structuredClone([...findings, ...[...forgotten.values()].slice(0, MOST_FORGOTTEN)]), gaps: [] };
  },

  async mend(scope) {
    const { commits } = scope.subject as Commits;
    const errors = await readSpacing(scope, commits);
    const mends = new Map<string, Mend>();
    for (const commit of commits.filter(({ hash }) => errors.some((error) => error.commit === hash))) {
      const edits = await readEdits(scope.workspace as Project, commit);
      const fixes = reviewSpacing(scope, commit, edits, errors).filter(({ fixable }) => fixable);
      const files = edits.flatMap(({ path, text }): [string, string][] => {
        const fix = fixes.find((one) => one.path === path);
        return fix ? [[path, applyFixes(text, [fix])]] : [];
      });
      if (files.length > 0) mends.set(commit.hash, { files: new Map(files) });
    }
    return mends;
  },
};
