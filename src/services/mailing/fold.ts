import { createCommit } from '../../git/trees.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { mailedRecord, mailedTag } from '../server/mailed.ts';
import { moveHead } from '../stack/rewrite.ts';
import type { Stack } from '../stack/stack.ts';

/** The top mailed commit and those above it that were never mailed, when there are both. */
export function findFoldable(
  { refs, head }: Project,
  { commits, upstream }: Stack,
): { below: Commit; extra: Commit[] } | undefined {
  const tag = head.branch && refs.get(mailedTag(head.branch));
  const wasMailed = ({ hash, message }: Commit): boolean =>
    hash === tag || refs.has(mailedRecord(upstream.branch, changeIdOf(message) ?? ''));
  const at = commits.findLastIndex(wasMailed);
  const [below, extra] = [commits[at], commits.slice(at + 1)];
  return below && extra.length > 0 && !extra.some(isMerge) ? { below, extra } : undefined;
}

export function describeFoldable({ below, extra }: { below: Commit; extra: Commit[] }): string {
  return [
    ...extra.toReversed().map((commit) => `  new change  ${describeCommit(commit)}`),
    `  update      ${describeCommit(below)}`,
  ].join('\n');
}

/** Squashes the top of the stack into `below`, which keeps its message. */
export async function foldIntoMailed(project: Project, stack: Stack, below: Commit): Promise<Project> {
  const tree = stack.commits.at(-1)?.tree ?? below.tree;
  const folded = await createCommit(project.git, { ...below, tree, sign: project.config.flag('commit.gpgsign') });
  project.context.dialog.say(
    `Folded the later commits into ${describeCommit({ ...below, hash: folded })}; 'gcr undo' takes that back.`,
  );
  return moveHead(project, folded, 'mail --fold', 'refs');
}
