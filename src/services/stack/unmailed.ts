// The part of the rewrite check for commits that are about to be given up: do they hold work that is nowhere else?
import { readBlobs } from '../../git/blobs.ts';
import { linesBetween, linesOfMerge } from '../../git/changed-lines.ts';
import { readCommits } from '../../git/commits.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { isUploaded } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { agrees, changes, countLines, deltaOf, showLines } from './edits.ts';

/** How deep below a `.mailed` tag a change is looked for. */
const TAG_DEPTH = 50;

/** The versions of a commit's change that the server has had, as far as this clone has them. */
export async function uploadedVersions(
  { git, refs }: Project,
  commit: Commit,
  known: Change[],
  tag?: string,
): Promise<Commit[]> {
  const id = changeIdOf(commit.message);
  if (!id) return [];
  const patchSets = known.filter(({ changeId }) => changeId === id).flatMap((change) => change.patchSets);
  const recorded = [...refs].filter(([name]) => name.startsWith('refs/gcr/') && name.includes(id));
  const hashes = [...patchSets.map((patchSet) => patchSet.commit), ...recorded.map(([, hash]) => hash)];
  const objects = await readBlobs(git, hashes);
  const found = await Promise.all([
    readCommits(
      git,
      hashes.filter((_, at) => objects[at]?.toString().startsWith('tree ')),
      { exact: true },
    ),
    readCommits(git, tag ? [tag, `^${deltaOf(commit).from}`] : [], { most: TAG_DEPTH }),
  ]);
  return found.flat().filter(({ message }) => changeIdOf(message) === id);
}

export function isPatchSet(commit: Commit, known: Change[]): boolean {
  return known.some((change) => isUploaded(commit, change));
}

async function ownLines({ git }: Project, commit: Commit): Promise<[string, number][]> {
  if (!isMerge(commit)) return [...(await countLines(git, commit.files))];
  const { added, removed } = await linesOfMerge(git, commit);
  return [...added, ...removed].map((line) => [line, added.has(line) ? 1 : -1]);
}

/**
 * The fault in giving `commit` up, if it has edits that neither the commits `elsewhere` nor the upstream have.
 * Those that the user took back in one of `merges` do not count.
 */
export async function checkGivenUp(
  project: Project,
  commit: Commit,
  elsewhere: Commit[],
  upstream: string,
  merges: Commit[] = [],
): Promise<string[]> {
  const { git } = project;
  // A line of punctuation may be added in one place and removed in another, so it proves nothing.
  let lines = (await ownLines(project, commit)).filter(([line]) => /[\w\x80-\xff]/.test(line));
  for (const other of elsewhere) {
    if (lines.length === 0) break;
    const theirs = await countLines(git, other.files);
    lines = lines.filter((entry) => !agrees(theirs, entry));
  }
  for (const merge of merges) {
    const made = await linesBetween(git, deltaOf(merge).from, merge.hash);
    lines = lines.filter(([line, count]) => !changes(made, [line, -count]));
  }
  if (lines.length === 0) return [];
  const below = await linesBetween(git, deltaOf(commit).from, upstream);
  lines = lines.filter((entry) => !changes(below, entry));
  if (lines.length === 0) return [];
  return [`${describeCommit(commit)} has edits that would be nowhere afterwards:\n${showLines(lines)}`];
}
