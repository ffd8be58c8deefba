import { SavedMessage } from '../../journal/drafts.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { stripSpace } from '../../model/message-form.ts';
import { ensureHooks } from '../../services/hooks/hooks.ts';
import { runMessageHooks } from '../../services/hooks/other-hooks.ts';
import { editText, mentionDraft } from '../../services/message/editing.ts';
import { finishMessage } from '../../services/message/finishing.ts';
import type { Context } from '../../services/project/context.ts';
import { remarksForEditor } from '../../services/project/issue-remarks.ts';
import { exclusively, requireSameHead } from '../../services/project/lock.ts';
import type { Project } from '../../services/project/project.ts';
import { type CommitEdit, rewriteStack } from '../../services/stack/rewrite.ts';
import { noPendingChange, pickPending, readStack } from '../../services/stack/stack.ts';

const DIVIDER = /^==== (\w{7,12})\b.*\n?/m;

/** Names a commit in a way that outlasts a rebase, so that a saved draft still fits. */
function labelOf(commit: Commit, all: Commit[]): string {
  const id = changeIdOf(commit.message);
  const isUnique = all.filter((other) => changeIdOf(other.message) === id).length === 1;
  return id && isUnique ? id.slice(0, 12) : shortHash(commit.hash);
}

function splitMessages(text: string, labels: string[]): string[] {
  if (labels.length === 1) return [text];
  const [before = '', ...parts] = text.split(DIVIDER);
  const found = parts.filter((_, at) => at % 2 === 0);
  if (before.trim() || found.toSorted().join() !== labels.toSorted().join()) {
    throw new GcrError('the ==== lines were changed, so gcr cannot tell which message is whose', {
      why: `Each message needs one of these above it:\n${labels.map((label) => `  ==== ${label}`).join('\n')}`,
    });
  }
  return labels.map((label) => stripSpace(parts[found.indexOf(label) * 2 + 1] ?? ''));
}

async function editMessages(
  project: Project,
  draft: SavedMessage,
  commits: Commit[],
  labels: string[],
): Promise<string[]> {
  const several = commits.length > 1;
  const sections = commits.map(
    (commit, at) => `${several ? `==== ${labels[at]} (${shortHash(commit.hash)})\n\n` : ''}${commit.message}`,
  );
  const said = await remarksForEditor(project, sections.join('\n'));
  const text = await editText(project, draft, {
    text: sections.join('\n'),
    help: several ? ['The ==== lines tell the commits apart. Leave them as they are.', ...said] : said,
    instead: "Set GIT_EDITOR to a script, or run 'gcr change --into REV -m MESSAGE'.",
  });
  return text.trim() ? splitMessages(text, labels) : [];
}

async function changedMessages(
  project: Project,
  branch: string,
  commits: Commit[],
  typed: string[],
): Promise<Map<string, CommitEdit>> {
  const edits = new Map<string, CommitEdit>();
  for (const [at, commit] of commits.entries()) {
    const message = finishMessage(project, typed[at] ?? '', branch, { previous: commit.message });
    if (message !== commit.message) edits.set(commit.hash, { message: await runMessageHooks(project, message) });
  }
  return edits;
}

/** Edits messages without touching the index or the files. Returns the commits whose message changed. */
export function reword(context: Context, revisions: string[]): Promise<Commit[]> {
  return exclusively(context, async (project) => {
    const [stack] = await Promise.all([readStack(project), ensureHooks(project, { mayAsk: false })]);
    if (stack.commits.length === 0) throw noPendingChange(stack);
    const named = await Promise.all(revisions.map((revision) => pickPending(project, stack, revision)));
    const commits = named.length > 0 ? [...new Set(named)] : stack.commits.toReversed();
    if (context.dryRun) {
      for (const commit of commits) context.trace(`edit the message of ${describeCommit(commit)}`);
      return [];
    }
    const labels = commits.map((commit) => labelOf(commit, stack.commits));
    const basis = commits.map(({ message }) => message).join('');
    const draft = new SavedMessage(project, `reword-${labels.length}-${labels.join('-')}`, basis);
    try {
      const typed = await editMessages(project, draft, commits, labels);
      await requireSameHead(project);
      const edits = await changedMessages(project, stack.upstream.branch, commits, typed);
      const after = await rewriteStack(project, stack, edits, 'reword');
      draft.discard();
      return after.stack.commits.filter((_, at) => edits.has(stack.commits[at]?.hash ?? ''));
    } catch (error) {
      throw mentionDraft(error, draft, ['gcr reword', ...revisions].join(' '));
    }
  });
}
