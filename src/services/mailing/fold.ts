import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { mailedRecord, mailedTag } from '../server/mailed.ts';
import { foldCommits } from '../stack/fold.ts';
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
  const above = stack.commits.slice(stack.commits.indexOf(below) + 1);
  const folded = await foldCommits(project, stack, new Map(above.map(({ hash }) => [hash, below.hash])), 'mail --fold');
  const name = describeCommit({ ...below, hash: folded.head.commit ?? below.hash });
  project.context.dialog.say(`Folded the later commits into ${name}; 'gcr undo' takes that back.`);
  return folded;
}
