import { lstatSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { readBlobs } from '../../git/blobs.ts';
import { type AppliedEdit, appliedEdit } from '../../model/applied-edit.ts';
import { GcrError } from '../../model/errors.ts';
import { mapLines } from '../../model/line-map.ts';
import { lastLineOfRange, MESSAGE_PATH, type Replacement, suggestionOf, type Thread } from '../../model/threads.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import type { Project } from '../../services/project/project.ts';
import { movesSince, versionOf } from '../../services/review/places.ts';
import type { ReviewTarget } from '../../services/review/target.ts';
import { fetchPatchSets } from '../../services/server/fetch.ts';
import { writeAtomically } from '../../system/files.ts';

const BY_HAND = "Make the edit by hand, then run 'gcr reply HANDLE --done'.";

function refusal(reason: string, next = BY_HAND): GcrError {
  return new GcrError(`cannot apply the suggested edit: ${reason}`, { next });
}

/** The file's place on disk, if it is a regular file that no link leads to. */
function safeLocation({ root }: Project, path: string): string {
  const location = join(realpathSync(root), path);
  if (!lstatSync(location, { throwIfNoEntry: false })) throw refusal(`${path} is no longer in the work tree`);
  if (!lstatSync(location).isFile() || realpathSync(location) !== location)
    throw refusal(`${path} is not a regular file of the work tree`);
  return location;
}

/** `text` with the replacements made. `shift` says how many lines each has moved down since it was suggested. */
function applyTo(
  text: string,
  original: string,
  path: string,
  replacements: (Replacement & { shift: number })[],
): string {
  const [lines, originalLines] = [text, original].map((content) => content.split('\n')) as [string[], string[]];
  const bare = (all: string[], first: number, last: number): string =>
    all
      .slice(first - 1, last)
      .join('\n')
      .replaceAll('\r', '');
  const offsetOf = (line: number, character: number): number =>
    Math.min(
      text.length,
      lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0) +
        Math.min(character, lines[line - 1]?.length ?? 0),
    );
  const edits = replacements.map(({ range, shift, replacement }) => {
    const [first, last] = [range.start_line, lastLineOfRange(range)];
    if (!(first >= 1 && last <= originalLines.length)) throw refusal(`it is for lines that ${path} does not have`);
    if (bare(lines, first + shift, last + shift) !== bare(originalLines, first, last))
      throw refusal(`those lines of ${path} have changed since`);
    const [start, end] = [
      offsetOf(first + shift, range.start_character),
      offsetOf(range.end_line + shift, range.end_character),
    ];
    const unix = replacement.replaceAll('\r\n', '\n');
    return { start, end, text: text.includes('\r\n') ? unix.replaceAll('\n', '\r\n') : unix };
  });
  let result = text;
  let limit = text.length;
  for (const { start, end, text: inserted } of edits.sort((a, b) => b.start - a.start)) {
    if (!(start >= 0 && start <= end && end <= limit)) throw refusal('its parts overlap');
    result = result.slice(0, start) + inserted + result.slice(end);
    limit = start;
  }
  return result;
}

/** The whole lines that one replacement touches, before and after it. */
function describeEdit(path: string, original: string, replacement: Replacement): AppliedEdit {
  const { start_line, start_character, end_line, end_character } = replacement.range;
  const lines = original.split(/\r?\n/);
  const before = lines.slice(start_line - 1, lastLineOfRange(replacement.range)).join('\n');
  const kept =
    end_line > lastLineOfRange(replacement.range) ? '' : `${lines[end_line - 1]?.slice(end_character) ?? ''}\n`;
  const after = `${lines[start_line - 1]?.slice(0, start_character) ?? ''}${replacement.replacement}${kept}`;
  return appliedEdit([path, replacement.path], original, before, after.replace(/\r?\n$/, ''));
}

/** Puts a thread's suggested edit into the work tree, wholly or not at all. */
export async function applySuggestion(project: Project, target: ReviewTarget, thread: Thread): Promise<AppliedEdit[]> {
  const suggestion = suggestionOf(thread);
  if (!suggestion) throw new GcrError(`thread ${thread.handle} has no suggested edit`, { next: BY_HAND });
  const { comment, replacements } = suggestion;
  const paths = [...new Set(replacements.map(({ path }) => path))];
  if (paths.includes(MESSAGE_PATH))
    throw refusal('it is for the commit message', "Run 'gcr reword', then 'gcr reply HANDLE --done'.");
  const outside = paths.find((path) => !isPlainTreePath(path));
  if (outside !== undefined)
    throw refusal(`${outside} is not a file of the work tree`, "Answer it with 'gcr reply HANDLE -m TEXT'.");
  const version = versionOf(target, { ...comment, side: undefined });
  if (!target.commit || !version)
    throw refusal(`change ${target.change.number} is not on this branch`, 'Switch to its branch first.');

  await fetchPatchSets(
    project,
    target.change.patchSets.filter(({ commit }) => commit === version),
  );
  const [moves, originals] = await Promise.all([
    movesSince(project, version, paths),
    readBlobs(
      project.git,
      paths.map((path) => `${version}:${path}`),
    ),
  ]);
  const results = paths.map((oldPath, at) => {
    const original = originals[at];
    if (!original) throw refusal(`${oldPath} is not a file of patch set ${comment.patchSet}`);
    const move = moves.get(oldPath);
    const path = move?.path ?? oldPath;
    const location = safeLocation(project, path);
    const bytes = readFileSync(location);
    if (!Buffer.from(bytes.toString()).equals(bytes)) throw refusal(`${path} is not UTF-8 text`);
    const shifted = replacements
      .filter((replacement) => replacement.path === oldPath)
      .map((replacement) => {
        const { range } = replacement;
        const { line, changed } = mapLines(move?.hunks ?? [], range.start_line, lastLineOfRange(range));
        if (changed) throw refusal(`those lines of ${path} have changed since`);
        return { ...replacement, shift: line - range.start_line };
      });
    const text = applyTo(bytes.toString(), original.toString(), path, shifted);
    const edits = shifted.map((replacement) => describeEdit(path, original.toString(), replacement));
    return { path, location, text, edits };
  });
  for (const { path, location, text } of results) {
    project.context.trace(`edit ${path}`);
    if (!project.context.dryRun) writeAtomically(location, text, lstatSync(location).mode);
  }
  return results.flatMap(({ edits }) => edits);
}
