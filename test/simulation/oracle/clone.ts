// Rules about the rest of a clone: uncommitted work, whole branches, and going back.
import { type CloneState, DETACHED } from '../observe/clone.ts';
import { isInFile, union, without } from '../tokens.ts';
import type { Act } from './act.ts';
import { editsOf, type State } from './state.ts';

const uncommitted = ({ files, index, head }: CloneState) => without(union([files, index]), head.tip.tree);

const workOf = (clone: CloneState) => union([clone.files, clone.index, editsOf(clone.head.pending)]);

const keptElsewhere = ({ clone, server }: State) =>
  editsOf([
    ...server.changes.flatMap(({ patchSets }) => patchSets),
    ...[...server.branches.values()].flatMap(({ history }) => [...history]),
    ...[...clone.branches.values()].flatMap(({ pending }) => pending),
  ]);

export function* lostUncommitted({ command, before, after, typed, discarded, gaveUp, status, output, mint }: Act) {
  const added = after.clone.stashes.filter((stash) => !before.clone.stashes.includes(stash));
  const stashed = union(added.flatMap((stash) => [stash, ...stash.parents.slice(1)]).map(({ tree }) => tree));
  const work = workOf(after.clone);
  const given = union([
    without(uncommitted(before.clone), gaveUp ? new Set() : discarded),
    without(typed, discarded),
    command.is('change', 'reword') && status === 0 ? command.tokens : [],
  ]);
  // With -a, the file's version takes the place of the staged one, as in git.
  const overwritten = command.has('-a') ? without(before.clone.index, before.clone.files) : new Set<string>();
  for (const token of without(given, work, overwritten, command.is('undo', 'redo') ? mint.replacedBy(work) : work)) {
    if (!stashed.has(token)) yield `${token}, which was not committed, is gone`;
    else if (!output.includes('stash')) yield `${token} went into the stash without a word`;
  }
  if (before.clone.stashes.some((stash) => !after.clone.stashes.includes(stash))) yield 'a stash entry is gone';
}

/** A deleted branch holds nothing that is nowhere else. A detached commit may be left if gcr tells the way back. */
export function* lostBranch({ command, before, after, output }: Act) {
  if (command.is('undo', 'redo')) return;
  for (const { name, tip, pending } of before.clone.branches.values()) {
    if (after.clone.branches.has(name) && !(name === DETACHED && command.download)) continue;
    if (name === DETACHED && (output.includes(tip.hash.slice(0, 7)) || output.includes('gcr undo'))) continue;
    for (const token of without(editsOf(pending), keptElsewhere(after))) yield `${token} went with ${name}`;
  }
}

/** Undo and redo move a branch only from where gcr left it, and take away only what that move brought. */
export function* undidTooMuch({ command, before, after, memory, mint }: Act) {
  if (!command.is('undo', 'redo')) return;
  const held = union([workOf(after.clone), editsOf([...after.clone.branches.values()].flatMap((b) => b.pending))]);
  for (const old of before.clone.branches.values()) {
    const now = after.clone.branches.get(old.name);
    if (now?.tip === old.tip) continue;
    const lost = without(editsOf(old.pending), held, mint.replacedBy(held));
    const move = memory.lastMoveTo(old);
    if (!move && (now || lost.size > 0)) yield `${old.name} was moved from a commit that gcr had not left it at`;
    for (const token of [...without(lost, move?.gained ?? lost)].filter(isInFile))
      yield `${token} has left ${old.name}, though gcr had not put it there`;
  }
}

export function* incompleteAbort({ before, after, gaveUp }: Act) {
  if (!gaveUp) return;
  const [old, now] = [before.clone, after.clone];
  if (now.head.name !== old.head.name || now.head.tip !== old.head.tip) yield 'HEAD is not back where it was';
  for (const token of without(old.files, now.files)) yield `${token} is not back in the files`;
}

export function* wrongCheckout({ command, after, status }: Act) {
  const { download } = command;
  const change = after.server.changes.find(({ number }) => number === download?.number);
  if (status === 0 && change && after.clone.head.tip !== change.patchSets.at(download!.patchSet - 1))
    yield `HEAD is not that patch set of change ${change.number}`;
}

/** A backport or reland is one commit on the right branch, with the edits of its original and no others. */
export function* wrongCopy({ command, after, status, gaveUp, kept, discarded }: Act) {
  const original = after.server.changes.find(({ number }) => number === command.copied);
  if (!original || status !== 0 || gaveUp) return;
  const { tip, pending } = after.clone.head;
  const target = command.is('backport') ? command.operands[0] : original.branch;
  const base = pending[0]?.parents[0] ?? tip;
  if (pending.length > 1 || base !== after.server.branches.get(target)) yield `the copy is not alone on ${target}`;
  const { adds } = original.newest;
  for (const token of [...without(adds, tip.tree, discarded)].filter(isInFile)) yield `the copy lacks ${token}`;
  for (const token of without(editsOf(pending), adds, kept)) yield `${token} does not belong in the copy`;
  if (command.is('reland') && pending[0]?.id === original.id) yield 'the reland has the old Change-Id';
}

/** What undo takes away and is nowhere else comes with the command that brings it back. */
export function* noWayBack({ command, before, after, output, mint }: Act) {
  if (!command.is('undo') || output.includes('gcr redo')) return;
  const held = union([workOf(after.clone), keptElsewhere(after)]);
  for (const token of without(editsOf(before.clone.head.pending), held, mint.replacedBy(held))) {
    if (isInFile(token)) yield `${token} is gone, and gcr does not say how to get it back`;
  }
}
