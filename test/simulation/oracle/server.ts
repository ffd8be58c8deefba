// Rules about what a gcr command did to the server.
import type { Commit } from '../observe/objects.ts';
import type { Change } from '../observe/server.ts';
import { isInFile, union, without } from '../tokens.ts';
import { type Act, hasLanded, isVersionOf } from './act.ts';
import { commitAt } from './command.ts';
import { uploads } from './memory.ts';
import { editsOf } from './state.ts';

const pastOf = ({ memory, before }: Act) => memory.of(before.clone.head.name);

/** Leaves out the patch sets that Gerrit itself makes when it submits by rebasing or cherry-picking. */
const pushed = ({ before, after }: Act) =>
  uploads(before.server, after.server).flatMap(({ change, old }) => {
    const added = change.patchSets.slice(old?.patchSets.length ?? 0);
    const [commit] = added;
    const isGerrits = change.status === 'merged' && added.length === 1 && commit.message.includes('\nReviewed-on: ');
    return isGerrits ? [] : [{ change, old, commit }];
  });

const isFixup = ({ subject }: Commit) => subject.startsWith('fixup! ');

/** With fixups and no revision, --fold asks for their targets and what is mailed already, and for nothing above. */
function namedByFixups({ command, before }: Act) {
  const { pending } = before.clone.head;
  const fixups = pending.filter(isFixup);
  if (!command.has('--fold') || command.operands.length > 0 || fixups.length === 0) return undefined;
  const targets = fixups.map(({ subject }) => subject.replace(/^(fixup! )+/, ''));
  const top = pending.findLastIndex(
    (commit) =>
      !isFixup(commit) &&
      (targets.includes(commit.subject) || before.server.changes.some(({ id }) => id === commit.id)),
  );
  return pending.filter((commit, at) => at <= top || isFixup(commit));
}

/** The commits that the command names: its revision, and those below. */
function named(act: Act) {
  const { command, before } = act;
  if (!command.is('mail', 'submit')) return [];
  const { head } = before.clone;
  const top = commitAt(head, command.operands.at(-1));
  // A backport made within the second is the very same commit, and may land while its original is open.
  const isOpen = (commit: Commit) =>
    before.server.changes.some(({ status, newest }) => status === 'new' && newest === commit);
  return (namedByFixups(act) ?? head.pending).filter(
    (commit) => top?.history.has(commit) && (isOpen(commit) || !hasLanded(commit, before.server)),
  );
}

export function* overwritten(act: Act) {
  if (act.command.has('--overwrite')) return;
  for (const { change, old, commit } of pushed(act)) {
    for (const token of without(old?.newest.adds ?? [], commit.adds, commit.tree, pastOf(act).had))
      yield `${token} has left change ${change.number}, and this branch never had it`;
  }
}

/** With nothing new to mail, a rebase made on the server stands. */
export function* rebaseUndone(act: Act) {
  const known = act.before.server.changes.flatMap(({ patchSets }) => patchSets);
  if (act.command.has('--overwrite') || !named(act).every((commit) => known.includes(commit))) return;
  const { tips } = pastOf(act);
  for (const { change, old, commit } of pushed(act)) {
    if (!old || tips.some(({ history }) => history.has(old.newest))) continue;
    const isSame = [...commit.adds].sort().join() === [...old.newest.adds].sort().join();
    const [parent, former] = [commit.parents[0], old.newest.parents[0]];
    if (isSame && parent !== former && former.history.has(parent))
      yield `change ${change.number} went back to an older parent, with no edit`;
  }
}

export function* wrongChange(act: Act) {
  const { numbers, target } = pastOf(act);
  const own = act.before.server.changes.filter(({ id, number }) => numbers.get(id) === number);
  const stacked = own.filter(({ id }) => named(act).some((commit) => commit.id === id));
  // What is left of a change that was moved and then merged belongs where it was merged.
  const followed = own.filter(
    ({ status, branches, newest }) =>
      status === 'merged' && branches.length > 1 && act.before.clone.head.tip.history.has(newest),
  );
  const targets = [target, ...[...stacked, ...followed].map(({ branch }) => branch)];
  for (const { change, old } of pushed(act)) {
    const number = numbers.get(change.id);
    if (number === change.number) continue;
    if (number) yield `a version of change ${number} went to change ${change.number} on ${change.branch}`;
    else if (!targets.some((branch) => (old ?? change).branches.includes(branch)))
      yield `work for ${target} went to change ${change.number} on ${change.branch}`;
  }
}

export function* unaskedUpload(act: Act) {
  const { command } = act;
  const commits = named(act);
  for (const { change, old, commit } of pushed(act)) {
    const isNamed = commits.some((each) => isVersionOf(act, commit, each));
    const isGuess = !old && commits.length > 1 && command.operands.length === 0 && !command.has('--fold');
    if (!isNamed || isGuess || commit.subject.startsWith('fixup!'))
      yield `"${commit.subject}" was uploaded to change ${change.number}, which nobody asked for`;
  }
}

/** A mailed commit that was made again by other means has a new Change-Id by accident. */
export function* duplicateChange(act: Act) {
  const { numbers } = pastOf(act);
  const isLeft = ({ id, number, status }: Change) =>
    status === 'new' && numbers.get(id) === number && !act.before.clone.head.pending.some((each) => each.id === id);
  for (const { change, commit } of pushed(act).filter(({ old }) => !old)) {
    if (act.memory.renamed.has(change.id) || act.command.value('--as') === 'new') continue;
    for (const twin of act.before.server.changes.filter(isLeft)) {
      const edits = [...twin.newest.adds].filter(isInFile);
      if (twin.branch === change.branch && edits.length > 0 && edits.every((token) => commit.adds.has(token)))
        yield `change ${change.number} repeats the open change ${twin.number}`;
    }
  }
}

/** After a mail or submit that reports success, the named work has reached the server. */
export function* notDelivered(act: Act) {
  if (act.status !== 0) return;
  const arrived = editsOf(act.after.server.changes.flatMap(({ patchSets }) => patchSets));
  const commits = act.command.is('submit') ? named(act).slice(-1) : named(act);
  for (const commit of commits) {
    const isFolded = (token: string) => act.command.has('--fold') && !editsOf(act.after.clone.head.pending).has(token);
    const wasMerged = act.before.server.changes.some(({ id, status }) => id === commit.id && status === 'merged');
    for (const token of act.command.is('submit') && wasMerged ? [] : without(commit.adds, arrived)) {
      if (!isFolded(token)) yield `${token} of "${commit.subject}" is not on the server`;
    }
  }
}

export function* unaskedVerdict({ command, before, after }: Act) {
  const verbs = { merged: 'submit', abandoned: 'abandon', new: 'restore' };
  for (const { number, status, newest } of after.server.changes) {
    if (status === (before.server.changes.find((old) => old.number === number)?.status ?? 'new')) continue;
    if (!command.is(verbs[status])) yield `change ${number} became ${status}`;
    if (status === 'merged' && newest.message.includes('DO NOT SUBMIT') && !command.has('--ignore-marker'))
      yield `change ${number} was merged, though it says DO NOT SUBMIT`;
  }
}

export function* unnamedBranch(act: Act) {
  for (const { change } of act.command.is('mail') ? pushed(act) : []) {
    if (!act.output.includes(change.branch)) yield `the mail does not say that it went to ${change.branch}`;
  }
}

/** A mail publishes drafts only where gcr wrote one, and a "Done" only along with its edit. */
export function* publishedTooSoon({ command, before, after, memory, mint }: Act) {
  if (command.has('--send')) return;
  for (const { number, comments, patchSets, newest } of after.server.changes) {
    const published = without(
      comments,
      before.server.changes.find((old) => old.number === number)?.comments ?? new Set(),
    );
    // The user may have put the edit into a parent change, which the reviewer sees in the same file.
    const mailed = union([editsOf(patchSets), newest.tree]);
    const replies = memory.replies.filter(({ token }) => published.has(token));
    if (published.size > 0 && !memory.replies.some((reply) => reply.number === number))
      yield `the draft ${[...published]}, written in the browser, was published on change ${number}`;
    for (const { token, edit } of replies) {
      if (edit && !mailed.has(edit) && !mint.replacedBy(mailed).has(edit))
        yield `the reply ${token} says that ${edit} is done, but change ${number} lacks it`;
    }
  }
}
