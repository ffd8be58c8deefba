// When plain git commits after a conflict, it drops the lines of the message that look like comments.
import { readCommits } from '../../git/commits.ts';
import { mergeText } from '../../git/merge-files.ts';
import { copyNotes } from '../../git/notes.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { subjectOf } from '../../model/message.ts';
import { commentMarkIn, stripSpace, withoutComments } from '../../model/message-form.ts';
import { indented } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { type CommitEdit, rebuildCommits } from '../stack/rebuild.ts';
import { takeVersion } from './check.ts';
import { moveReplayedTip, replayedTip, type SyncState } from './state.ts';

interface Stripped {
  before: Commit;
  after: Commit;
  lines: string[];
}

function markOf({ config }: Project): string {
  return commentMarkIn('', config.commentMark);
}

/** The commits up to `tip`, and those of them that have lost all such lines. */
async function findStripped(project: Project, state: SyncState, tip: string): Promise<[Commit[], Stripped[]]> {
  const { plan, stop, commentMark, stashConflict } = state;
  if (!plan || !stop || !commentMark || stashConflict) return [[], []];
  const picked = plan.picks.flatMap((hashes) => hashes.slice(0, 1));
  const [result, planned] = await Promise.all([
    readCommits(project.git, [tip, `^${plan.onto}`]),
    readCommits(project.git, picked, { exact: true, files: false }),
  ]);
  const linesOf = ({ message }: Commit): string[] =>
    message.split('\n').filter((line) => line.startsWith(markOf(project)));
  const unclaimed = [...result];
  const stripped = planned.flatMap((before) => {
    const [after, lines] = [takeVersion(unclaimed, before), linesOf(before)];
    return after && lines.length > 0 && linesOf(after).length === 0 ? [{ before, after, lines }] : [];
  });
  return [result, stripped];
}

/** A sentence for each message up to `tip` that lacks such lines, with the way back. */
export async function missingCommentLines(project: Project, state: SyncState, tip: string): Promise<string[]> {
  const [, stripped] = await findStripped(project, state, tip);
  return stripped.map(
    ({ before, after, lines }) =>
      `The message of ${describeCommit(after)} has lost these lines:\n${indented(lines)}\n` +
      `If you want them, 'git show -s ${shortHash(before.hash)}' has the old message for 'gcr reword'.`,
  );
}

/** Puts them back, beside what the user typed, while the branch is where the rebase left it. It is the sync's last step. */
export async function restoreCommentLines(project: Project, state: SyncState): Promise<void> {
  const { git, context, head } = project;
  const tip = replayedTip(project);
  if (!tip || head.branch !== state.branch || head.commit !== tip) return;
  const [result, stripped] = await findStripped(project, state, tip);
  const edits = new Map<string, CommitEdit>();
  for (const { before, after } of stripped) {
    const byGit = stripSpace(withoutComments(before.message, markOf(project)));
    const { text, clean } = await mergeText(git, byGit, after.message, before.message, 'before');
    if (clean) edits.set(after.hash, { message: text });
  }
  if (edits.size === 0) return;
  const hashes = (await rebuildCommits(project, result, edits)).map(({ hash }) => hash);
  const moves = result.map(({ hash }, at): [string, string] => [hash, hashes[at] ?? hash]);
  const to = hashes.at(-1) ?? tip;
  await copyNotes(
    project,
    moves.filter(([old, fresh]) => old !== fresh),
  );
  await updateRefs(git, [{ name: state.branch ? branchRef(state.branch) : 'HEAD', from: tip, to }], 'sync');
  moveReplayedTip(project, to);
  for (const { after, lines } of stripped.filter(({ after }) => edits.has(after.hash)))
    context.dialog.say(
      `Put back what git took for comments in the message of "${subjectOf(after.message)}":\n${indented(lines)}`,
    );
}
