// What keeps one commit from being submitted.
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { unmetRequirements } from '../../model/holds.ts';
import { isFixup, saysDoNotSubmit } from '../../model/message.ts';
import type { Relation } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import { commitsNamedBy } from '../../services/mailing/fold.ts';
import type { Project } from '../../services/project/project.ts';
import { readPatchSet } from '../../services/server/relations.ts';
import { differs } from '../../services/server/versions.ts';

export const IGNORE_MARKER_ADVICE = "If they are only part of a sentence, run 'gcr submit --ignore-marker'.";

export function requireReady(change: Change): void {
  if (change.status === 'abandoned')
    throw new GcrError(`change ${change.number} is abandoned`, {
      next: `Run 'gcr restore ${change.number}' to reopen it.`,
    });
  if (change.wip)
    throw new GcrError(`change ${change.number} is work in progress`, { next: "Run 'gcr mail --ready' first." });
  const needs = unmetRequirements(change).map(({ name, meaning }) =>
    name === meaning ? name : `${name} (${meaning})`,
  );
  if (needs.length === 0 && change.review?.submittable !== false) return;
  throw new GcrError(`change ${change.number} is not ready to submit`, {
    why: needs.length > 0 ? `It still needs: ${needs.join(', ')}.` : change.url,
    next: `Run 'gcr status ${change.number}' to see who or what it waits for.`,
  });
}

export function refuseMarked(commits: Commit[]): void {
  const marked = commits.find(({ message }) => saysDoNotSubmit(message));
  if (!marked) return;
  throw new GcrError(`cannot submit ${shortHash(marked.hash)}: its message says DO NOT SUBMIT`, {
    why: describeCommit(marked),
    next: ["Remove those words with 'gcr reword' once it is ready.", IGNORE_MARKER_ADVICE],
  });
}

/** A fixup that names no commit, as after a reviewer's rewording, may be for any below it. */
export function refuseUnfolded(commit: Commit, stack: Commit[], former: Commit[]): void {
  const fixup = stack.slice(stack.indexOf(commit) + 1).find((above) => {
    if (!isFixup(above.message)) return false;
    const named = commitsNamedBy(above, stack.slice(0, stack.indexOf(above)), former);
    return named.length === 0 || named.includes(commit);
  });
  if (!fixup) return;
  throw new GcrError(`cannot submit ${shortHash(commit.hash)}: a fix is waiting to be folded into it`, {
    why: describeCommit(fixup),
    next: `Run 'gcr mail --fold' to add it, or 'gcr sync --drop ${shortHash(fixup.hash)}' to do without it.`,
  });
}

/** An upload takes all the commits below along. */
export function refuseUnmailedBelow(commit: Commit, lower: Relation[]): void {
  const unmailed = lower.filter(({ kind }) => kind === 'not-mailed');
  if (unmailed.length === 0) return;
  throw new GcrError(`${describeCommit(commit)} is built on work that was never mailed`, {
    why: listed(unmailed.map((each) => describeCommit(each.commit))),
    next: [
      `Run 'gcr mail ${shortHash(commit.hash)}' to have that reviewed too.`,
      "Or move it above this change with 'gcr rebase-work'.",
    ],
  });
}

/** A change that was not named would get a patch set that nobody has seen, and lose its votes or be merged with it. */
export async function refuseAmendedBelow(project: Project, top: Commit, unnamed: Relation[]): Promise<void> {
  for (const { kind, commit, change, base } of unnamed) {
    if (kind !== 'ahead' || !base || !(await differs(project, await readPatchSet(project, base), commit))) continue;
    throw new GcrError(`change ${change?.number}, below ${shortHash(top.hash)}, was amended after its last mail`, {
      why: describeCommit(commit),
      next: `Run 'gcr mail ${shortHash(top.hash)}' first.`,
    });
  }
}
