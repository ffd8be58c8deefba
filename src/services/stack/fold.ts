// Puts edits into commits anywhere in the stack.
import { mergeTrees } from '../../git/trees.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import {
  changeIdOf,
  saysDoNotSubmit,
  splitFooter,
  withChangeId,
  withoutChangeId,
  withParagraph,
} from '../../model/message.ts';
import { stripSpace } from '../../model/message-form.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { type Delta, deltaOf } from './edits.ts';
import { type CommitEdit, RESOLVE_BY_HAND, rebuildCommits } from './rebuild.ts';
import { keepRewrite } from './rewrite.ts';
import type { Stack } from './stack.ts';

const TAKES_MESSAGE = /^(?:amend|squash)! /;

async function treeWith({ git }: Project, target: Commit, deltas: Delta[]): Promise<string> {
  let tree = target.tree;
  for (const { from, to } of deltas) {
    const merged = await mergeTrees(git, from, tree, to);
    if (merged.conflicts.length > 0) {
      throw new GcrError(`the edits do not apply to ${describeCommit(target)}, so nothing was changed`, {
        why: `They touch lines that a later commit changes, in:\n${listed(merged.conflicts)}`,
        next: RESOLVE_BY_HAND,
      });
    }
    tree = merged.tree;
  }
  return tree;
}

/** The stack as it would be if its commits took on `gains`, by hash, besides their other `edits`. */
export async function rebuildWithGains(
  project: Project,
  stack: Stack,
  gains: Map<string, Delta[]>,
  edits = new Map<string, CommitEdit>(),
): Promise<Commit[]> {
  const all = new Map(edits);
  for (const commit of stack.commits) {
    const deltas = gains.get(commit.hash);
    if (deltas) all.set(commit.hash, { ...edits.get(commit.hash), tree: await treeWith(project, commit, deltas) });
  }
  return rebuildCommits(project, stack.commits, all);
}

/** As in git, `amend!` replaces the message and `squash!` adds to it. The Change-Id stays. */
function foldedMessage(message: string, folded: Commit): string {
  const [subject = '', ...rest] = withoutChangeId(folded.message).split('\n');
  const body = stripSpace(rest.join('\n'));
  if (!body || !TAKES_MESSAGE.test(subject)) return message;
  const { above, footer } = splitFooter(message);
  const id = changeIdOf(message);
  if (subject.startsWith('amend')) return id ? withChangeId(body, id) : body;
  return stripSpace(id ? [...above, body, ...footer].join('\n') : `${message}\n${body}`);
}

/** The mark is for the folded edits, so it goes where they go. */
function withMarkOf(folded: Commit, message: string): string {
  return saysDoNotSubmit(folded.message) && !saysDoNotSubmit(message)
    ? withParagraph(message, 'DO NOT SUBMIT')
    : message;
}

/** What a fold leaves out of the folded commit's message, besides the subject and a sign-off. */
export function bodyLeftOut({ message }: Commit): string {
  const [subject = '', ...body] = withoutChangeId(message).split('\n');
  return TAKES_MESSAGE.test(subject)
    ? ''
    : body
        .filter((line) => !line.startsWith('Signed-off-by:'))
        .join('\n')
        .trim();
}

/** Squashes commits into lower ones; `folds` gives the hash of each one's target. Call it under the lock. */
export async function foldCommits(
  project: Project,
  stack: Stack,
  folds: Map<string, string>,
  command: string,
): Promise<Project> {
  const gains = new Map<string, Delta[]>();
  const edits = new Map<string, CommitEdit>();
  for (const commit of stack.commits) {
    const target = stack.commits.find(({ hash }) => hash === folds.get(commit.hash));
    if (!target) continue;
    gains.set(target.hash, [...(gains.get(target.hash) ?? []), deltaOf(commit)]);
    const message = foldedMessage(edits.get(target.hash)?.message ?? target.message, commit);
    edits.set(target.hash, { message: withMarkOf(commit, message) });
    edits.set(commit.hash, { drop: true });
  }
  const commits = await rebuildWithGains(project, stack, gains, edits).catch((error) => {
    if (error instanceof GcrError && error.next[0] === RESOLVE_BY_HAND)
      error.next[0] = "In 'gcr rebase-work', move the fix's line to just after that commit's, and make it a 'fixup'.";
    throw error;
  });
  return keepRewrite(project, stack, { command, kind: 'refs', commits, gains, tree: stack.commits.at(-1)?.tree });
}
