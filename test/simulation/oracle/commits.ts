// Rules about the pending commits of a branch that a gcr command has rewritten.
import { type Branch, DETACHED } from '../observe/clone.ts';
import type { Commit } from '../observe/objects.ts';
import { isInFile, union, without } from '../tokens.ts';
import { type Act, hasLanded, isVersionOf } from './act.ts';
import { commitAt } from './command.ts';
import { editsOf } from './state.ts';

/** Undo and redo have rules of their own, and in rebase-work the user writes the list. */
function rewritten({ command, before, after }: Act): [Branch, Branch][] {
  if (command.is('undo', 'redo', 'rebase-work')) return [];
  return [...before.clone.branches.values()].flatMap((old) => {
    const now = after.clone.branches.get(old.name);
    return now && now.tip !== old.tip && !(old.name === DETACHED && command.download) ? [[old, now]] : [];
  });
}

const changesOf = ({ memory, after }: Act, { name }: Branch, commit: Commit) =>
  memory.changesFor(name, commit, after.server);

/** The commit that `gcr change` was told to amend. */
function amended({ command }: Act, old: Branch) {
  if (!command.is('change') || command.has('--new') || old.pending.length === 0) return undefined;
  return commitAt(old, command.value('--into'));
}

/** Where --fold may put a commit: into the one that it names or, if none names any, the nearest mailed one below. */
function foldTarget(act: Act, old: Branch, commit: Commit): Commit | undefined {
  const isMailed = (each: Commit) => act.before.server.changes.some(({ id }) => id === each.id);
  if (!act.command.has('--fold') || isMailed(commit)) return undefined;
  const below = old.pending.filter((each) => each !== commit && commit.history.has(each));
  const named = below.findLast(({ subject }) => commit.subject === `fixup! ${subject}`);
  if (named) return foldTarget(act, old, named) ?? named;
  return old.pending.some(({ subject }) => subject.startsWith('fixup! ')) ? undefined : below.findLast(isMailed);
}

/** A copy that landed before `commit` was made does not count: then it is a reland. */
function isUpstream(act: Act, now: Branch, commit: Commit, token: string) {
  const merged = changesOf(act, now, commit).filter(({ status }) => status === 'merged');
  const landed = [...now.tip.history].filter((each) => hasLanded(each, act.after.server));
  return [...landed, ...merged.map(({ newest }) => newest)].some(
    (each) => each.adds.has(token) && (each === commit || !commit.history.has(each)),
  );
}

/** Someone took it out in a later patch set. If they moved it to another change, gcr must name that. */
function wasWithdrawn(act: Act, now: Branch, commit: Commit, token: string) {
  return changesOf(act, now, commit).some(({ patchSets, newest, branch }) => {
    if (newest.adds.has(token) || !editsOf(patchSets).has(token)) return false;
    const heirs = act.after.server.changes.filter(
      (other) => other.status === 'new' && other.branch === branch && other.newest.adds.has(token),
    );
    const split = heirs.filter((heir) => heir.newest.history.has(newest) || newest.history.has(heir.newest));
    return split.every(({ number }) => act.output.includes(String(number)));
  });
}

/** By --drop or --flatten, and gcr says how to get it back. */
function wasDropped(act: Act, old: Branch, commit: Commit) {
  const { command, output } = act;
  const name = command.value('--drop');
  const isNamed =
    name && (commit === commitAt(old, name) || changesOf(act, old, commit).some(({ number }) => `${number}` === name));
  return (isNamed || (command.has('--flatten') && commit.parents.length > 1)) && output.includes('gcr undo');
}

function mayLeave(act: Act, old: Branch, now: Branch, commit: Commit, token: string) {
  if (wasDropped(act, old, commit)) return true;
  // Work that goes to another branch leaves what is merged behind, whether or not the clone had fetched that.
  if (act.command.is('sync') && act.command.has('--branch') && hasLanded(commit, act.before.server)) return true;
  if (isUpstream(act, now, commit, token) || wasWithdrawn(act, now, commit, token)) return true;
  const heir = now.pending.find((each) => isVersionOf(act, each, foldTarget(act, old, commit) ?? commit));
  if (!isInFile(token)) {
    const isReplaced = act.command.has('-m') && commit === amended(act, old);
    // A message goes with its commit, whose edits answer for themselves.
    return isReplaced || !heir || foldTarget(act, old, commit) !== undefined;
  }
  if (act.discarded.has(token) && !act.gaveUp) return true;
  const deleted = !act.before.clone.files.has(token) || !act.before.clone.index.has(token);
  if (act.command.is('change') && old.tip.tree.has(token) && deleted) return true;
  // The user deleted it in a merge, whose edits a sync gives to the change below.
  if (
    old.pending.some((merge) => merge.parents.length > 1 && merge.parents[0].tree.has(token) && !merge.tree.has(token))
  )
    return !old.tip.tree.has(token);
  // Folding a commit that deletes it into the commit that adds it leaves nothing.
  return act.command.has('--fold') && !old.tip.tree.has(token);
}

export function* lostEdit(act: Act) {
  for (const [old, now] of rewritten(act)) {
    for (const commit of old.pending) {
      for (const token of without(commit.adds, editsOf(now.pending), now.tip.tree)) {
        if (!mayLeave(act, old, now, commit, token)) yield `${token} of "${commit.subject}" has left ${old.name}`;
      }
    }
  }
}

function mayChangeOwner(act: Act, old: Branch, from: Commit, to: Commit) {
  if (isVersionOf(act, to, foldTarget(act, old, from) ?? from)) return true;
  const isNewChange = !old.pending.some((commit) => isVersionOf(act, to, commit)) && !hasId(act, to);
  const isMerged = changesOf(act, old, from).some(({ status }) => status === 'merged');
  const isRenamed = act.command.has('--new-id') && from === amended(act, old);
  // What a merge commit adds has no change of its own, unless there is just one below it.
  const [only, another] = old.pending.filter((each) => each.parents.length === 1 && from.history.has(each));
  if (from.parents.length > 1) return isNewChange || (only && !another && isVersionOf(act, to, only));
  return isNewChange && (isMerged || isRenamed);
}

const hasId = ({ before }: Act, commit: Commit) =>
  [...before.server.branches.values()].some(({ history }) => [...history].some(({ id }) => id && id === commit.id));

function mayHold(act: Act, old: Branch, now: Branch, commit: Commit, token: string) {
  if (act.kept.has(token) || changesOf(act, now, commit).some(({ newest }) => newest.adds.has(token))) return true;
  const owners = old.pending.filter(({ adds }) => adds.has(token));
  if (owners.length > 0) return owners.some((owner) => mayChangeOwner(act, old, owner, commit));
  if (!isInFile(token)) return act.command.is('change', 'reword');
  const { command, before } = act;
  const isOffered = before.clone.index.has(token) || (command.has('-a') && before.clone.files.has(token));
  if (!command.is('change') || !isOffered || old.tip.tree.has(token)) return false;
  const target = amended(act, old);
  if (command.has('--new-id')) return true;
  if (command.has('--absorb')) {
    const replaced = [...act.mint.replacedBy([token])].find((each) => old.tip.tree.has(each));
    const author = old.pending.findLast(({ adds }) => replaced && adds.has(replaced));
    return old.pending.some((each) => isVersionOf(act, commit, author ?? each));
  }
  return target ? isVersionOf(act, commit, target) : commit === now.tip && commit.parents[0] === old.tip;
}

export function* misplacedEdit(act: Act) {
  for (const [old, now] of rewritten(act)) {
    for (const commit of now.pending.filter((each) => !hasLanded(each, act.after.server))) {
      for (const token of commit.adds) {
        if (!mayHold(act, old, now, commit, token)) yield `${token} does not belong in "${commit.subject}"`;
      }
    }
  }
}

/** An edit that this branch pushed and then took back must not return from the server. */
export function* revivedEdit(act: Act) {
  for (const [old, now] of act.command.is('sync') ? rewritten(act) : []) {
    const { sent } = act.memory.of(old.name);
    for (const commit of now.pending.filter((each) => old.pending.some((was) => isVersionOf(act, each, was)))) {
      for (const token of without(commit.adds, editsOf(old.pending), old.tip.tree, act.kept)) {
        const stayed = changesOf(act, now, commit).some(({ patchSets }) =>
          /^0*1+$/.test(patchSets.map(({ adds }) => Number(adds.has(token))).join('')),
        );
        const isShownAsConflict = !isInFile(token) && /^<{7} /m.test(commit.message);
        if (sent.has(token) && stayed && !isShownAsConflict)
          yield `${token}, which the user took back, is in "${commit.subject}" again`;
      }
    }
  }
}

/** No commit begins to delete what is below it, unless someone deleted that. */
export function* rolledBack(act: Act) {
  const { clone, server } = act.before;
  for (const [old, now] of rewritten(act)) {
    const versions = [...old.pending, ...server.changes.flatMap(({ patchSets }) => patchSets)];
    const deleted = union([
      ...versions.map(({ removes }) => removes),
      without(old.tip.tree, clone.files),
      without(old.tip.tree, clone.index),
      without(act.memory.of(old.name).had, old.tip.tree),
      act.discarded,
    ]);
    // The user deleted what they replaced, even if a split has since put the replacement in a higher commit.
    const replaced = act.mint.replacedBy(editsOf(now.pending));
    for (const commit of now.pending.filter((each) => !hasLanded(each, server))) {
      for (const token of without(commit.removes, deleted, replaced)) yield `"${commit.subject}" now deletes ${token}`;
    }
  }
}

export function* emptyCommit(act: Act) {
  // A script that has edited nothing may open its change first, if it is told so.
  if (!act.before.clone.dirty && act.output.includes('starts empty')) return;
  for (const [old, { tip }] of act.command.is('change') ? rewritten(act) : []) {
    if (tip.parents[0] === old.tip && ![...tip.adds, ...tip.removes].some(isInFile))
      yield `"${tip.subject}" was committed with no edit`;
  }
}
