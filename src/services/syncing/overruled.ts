// What goes with a merged commit though it was never mailed, and no new change can keep.
import { readBlobs } from '../../git/blobs.ts';
import { readCommits } from '../../git/commits.ts';
import type { Git } from '../../git/git.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { isTrailer, splitFooter } from '../../model/message.ts';
import { isUploaded } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { agrees, countLines } from '../stack/edits.ts';

function proseOf(message: string): string {
  const { above, footer } = splitFooter(message);
  const lines = [...above, ...footer.filter((line) => !isTrailer(line) && !line.startsWith('(cherry picked from '))];
  return lines
    .map((line) => line.trimEnd())
    .filter(Boolean)
    .join('\n');
}

/** Gerrit adds trailers when it merges, so `other` may have more of those. */
function isSaidBy(message: string, other: string): boolean {
  const trailers = splitFooter(message).footer.filter(isTrailer);
  return proseOf(message) === proseOf(other) && trailers.every((line) => other.includes(line));
}

/** The warning for a message that is in no patch set, and in none of the `uploaded` commits. */
export async function unmailedMessage(
  project: Project,
  { commit, change, base }: Relation,
  uploaded: string[],
): Promise<string[]> {
  const { git } = project;
  if (change && isUploaded(commit, change)) return [];
  // A commit that was only rebased since its mail is common, and this tells it without starting another git.
  const [mailed] = await readBlobs(git, base ? [base.commit] : []);
  if (mailed?.toString().endsWith(`\n\n${commit.message}`)) return [];
  const patchSets = change?.patchSets ?? [];
  await fetchPatchSets(project, patchSets);
  const hashes = [...uploaded, ...patchSets.map((patchSet) => patchSet.commit)];
  const versions = await readCommits(git, hashes, { exact: true, files: false });
  if (versions.some(({ message }) => isSaidBy(commit.message, message))) return [];
  return [
    `the message of ${describeCommit(commit)} has edits that were not merged, and a merged change cannot take them.\n` +
      `Run 'git show -s ${shortHash(commit.hash)}' to get the text back.`,
  ];
}

/**
 * The files with lines that `merged` adds or removes, and `commit` does not. Where it is known what was `mailed`, only
 * those lines count: the rest is other people's work. Lines that the `leftover` takes back do not.
 */
export async function filesWithMoreMerged(
  git: Git,
  { commit, merged, mailed, leftover }: { commit: Commit; merged: Commit; mailed?: Commit; leftover?: Commit },
): Promise<string[]> {
  const more = await countLines(git, merged.files, commit.files);
  const takenBack = await countLines(git, [], leftover?.files);
  const givenUp = mailed ? await countLines(git, mailed.files, commit.files) : more;
  const lines = [...more].filter((entry) => agrees(givenUp, entry) && !agrees(takenBack, entry));
  const paths: string[] = [];
  for (const file of lines.length > 0 ? merged.files : []) {
    const made = await countLines(git, [file]);
    if (lines.some((entry) => agrees(made, entry))) paths.push(file.path);
  }
  return paths;
}

export function differentMerge(commit: Commit, paths: string[]): string[] {
  if (paths.length === 0) return [];
  return [
    `the merged version differs from ${describeCommit(commit)}, which lacks some of its edits, in:\n${indented(paths)}\n` +
      `If you meant to leave those out, that takes a new change; 'git show ${shortHash(commit.hash)}' has your version.`,
  ];
}
