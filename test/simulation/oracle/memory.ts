// What the user of one clone knows and means, which no single state shows.
import { type Branch, DETACHED } from '../observe/clone.ts';
import type { Commit } from '../observe/objects.ts';
import type { Change, ServerState } from '../observe/server.ts';
import { type Tokens, union, without } from '../tokens.ts';
import { editsOf, type Run, type State } from './state.ts';

/** The past of a local branch, or of a detached HEAD. */
export interface Past {
  /** The server's branch that the work is meant for. */
  target: string;
  /** By Change-Id, the number of the change that it mailed or downloaded. */
  numbers: Map<string, number>;
  /** Tokens that it has held. Every step is checked, so any that it lacks now, the user took out. */
  had: Tokens;
  /** Tokens that it has pushed. */
  sent: Tokens;
  tips: Commit[];
}

/** A branch's move to `to`, made by gcr. */
export interface Move {
  name: string;
  to: Commit;
  gained: Tokens;
  /** The tokens that the branch first had through this move. */
  learned: Tokens;
}

const fresh = (target: string): Past => ({ target, numbers: new Map(), had: new Set(), sent: new Set(), tips: [] });

export const uploads = (before: ServerState, after: ServerState) =>
  after.changes
    .map((change) => ({ change, old: before.changes.find(({ number }) => number === change.number) }))
    .filter(({ change, old }) => change.newest !== old?.newest);

export class Memory {
  private pasts = new Map([['main', fresh('main')]]);
  /** The pasts of deleted branches and of detached commits that were left, which undo can bring back. */
  private shelved = new Map<string, Past>();
  private moves: Move[] = [];
  /** The Change-Ids that the user asked for with --new-id. */
  renamed = new Set<string | undefined>();
  /** The replies written with gcr, each with the suggested edit that it applied. */
  replies: { number: number; token: string; edit?: string }[] = [];

  of(name: string) {
    return this.pasts.get(name)!;
  }

  /** The changes that a commit on this branch can be a version of. */
  changesFor(name: string, { id }: Commit, { changes }: ServerState): Change[] {
    const { numbers, target } = this.of(name);
    const number = numbers.get(id ?? '');
    return changes.filter((change) =>
      number ? change.number === number : change.id === id && change.branches.includes(target),
    );
  }

  lastMoveTo({ name, tip }: Branch) {
    return this.moves.findLast((move) => move.name === name && move.to === tip);
  }

  /** The user has said which branch the work is for, so its changes on other branches are no longer meant. */
  retarget(name: string, target: string, { changes }: ServerState) {
    const past = this.of(name);
    past.target = target;
    for (const { id, number, branch } of changes) {
      if (branch !== target && past.numbers.get(id) === number) past.numbers.delete(id);
    }
  }

  /** The branch is a download of `change`. */
  adopt({ name, pending }: Branch, change: Change, { changes }: ServerState) {
    const past = this.of(name);
    const below = changes.filter(({ patchSets }) => patchSets.some((commit) => pending.includes(commit)));
    past.target = change.branch;
    for (const { id, number } of [...below, change]) past.numbers.set(id, number);
  }

  /** Branch `source`'s commits took the place of `replaced`. The user rejected none of the edits that went with those. */
  swap({ name, pending }: Branch, replaced: Commit[], source: string, { changes }: ServerState) {
    const [past, theirs] = [this.of(name), this.of(source)];
    const affected = changes.filter(({ id }) => replaced.some((commit) => commit.id === id));
    const gone = editsOf([...replaced, ...affected.flatMap(({ patchSets }) => patchSets)]);
    past.had = union([without(past.had, gone), theirs.had, editsOf(pending)]);
    past.sent = without(past.sent, gone);
  }

  /** Takes in a step. `run` is absent when it was plain git's or the reviewer's. */
  learn(before: State, after: State, run?: Run) {
    const origin = this.of(before.clone.head.name);
    for (const { name, tip } of before.clone.branches.values()) this.shelved.set(name + tip.hash, this.of(name));
    for (const branch of after.clone.branches.values()) {
      const old = before.clone.branches.get(branch.name);
      if (!old || this.isJump(old, branch, run))
        this.pasts.set(branch.name, this.pastOfNew(branch, origin, after.server, run));
      else if (branch.tracks && branch.tracks !== old.tracks) this.of(branch.name).target = branch.tracks;
      this.learnTip(old, branch, run);
    }
    if (run) this.learnIntent(before, after, run);
  }

  private learnTip(old: Branch | undefined, branch: Branch, run?: Run) {
    if (run && old?.tip !== branch.tip) this.noteMove(old, branch, run);
    const past = this.of(branch.name);
    past.had = union([past.had, editsOf(branch.pending)]);
    if (past.tips.at(-1) !== branch.tip) past.tips.push(branch.tip);
  }

  private learnIntent(before: State, after: State, run: Run) {
    const downloaded = after.server.changes.find(({ number }) => number === run.command.download?.number);
    if (downloaded && run.status === 0) this.adopt(after.clone.head, downloaded, after.server);
    const past = this.of(after.clone.head.name);
    if (!run.gaveUp) past.had = union([past.had, run.discarded]);
    if (run.command.has('--new-id')) {
      const ids = before.clone.head.pending.map(({ id }) => id);
      for (const { id } of after.clone.head.pending) if (!ids.includes(id)) this.renamed.add(id);
    }
  }

  /** Takes in what the current branch has just pushed. */
  learnUploads(before: State, after: State) {
    const past = this.of(after.clone.head.name);
    for (const { change } of uploads(before.server, after.server)) {
      past.numbers.set(change.id, change.number);
      past.sent = union([past.sent, change.newest.adds]);
    }
  }

  /** Whether a detached HEAD went to other work. */
  private isJump(old: Branch, now: Branch, run?: Run) {
    if (now.name !== DETACHED) return false;
    if (run?.command.download) return run.status === 0;
    return run?.command.is('undo', 'redo') && old.tip !== now.tip && this.shelved.has(DETACHED + now.tip.hash);
  }

  private pastOfNew({ name, tip, pending }: Branch, origin: Past, server: ServerState, run?: Run): Past {
    const shelved = this.shelved.get(name + tip.hash);
    if (shelved && run?.command.is('undo', 'redo')) return shelved;
    if (run?.command.download) return fresh(origin.target);
    if (server.branches.has(name)) return fresh(name);
    const original = server.changes.find(({ number }) => number === run?.command.copied);
    if (original) return fresh(run!.command.is('backport') ? run!.command.operands[0] : original.branch);
    if (!origin.tips.includes(tip) || pending.length === 0) return fresh(origin.target);
    return { ...fresh(origin.target), numbers: new Map(origin.numbers), had: origin.had };
  }

  private noteMove(old: Branch | undefined, branch: Branch, run: Run) {
    const past = this.of(branch.name);
    const held = union([editsOf(branch.pending), branch.tip.tree]);
    const gained = without(held, editsOf(old?.pending ?? []));
    const learned = without(union([held, run.discarded]), past.had);
    // To undo a sync is not to reject what it brought.
    const undone = old && run.command.is('undo') ? this.lastMoveTo(old) : undefined;
    if (undone) past.had = without(past.had, without(undone.learned, past.sent));
    const redone = run.command.is('undo', 'redo') ? this.lastMoveTo(branch) : undefined;
    if (redone) past.had = union([past.had, redone.learned]);
    this.moves.push({
      name: branch.name,
      to: branch.tip,
      gained: union([gained, redone?.gained ?? []]),
      learned: redone?.learned ?? (run.command.is('sync', 'submit') ? learned : new Set()),
    });
  }
}
