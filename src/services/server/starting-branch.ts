// A branch that was just cut from another has no commits of its own, so only the reflogs and the fork tell them apart.
import { mergeBase, refsContaining } from '../../git/history.ts';
import { reflogOf } from '../../git/reflog.ts';
import { branchRef } from '../../git/refs.ts';
import { beginsLine, type ReflogEntry, traceHead } from '../../model/reflog.ts';
import type { Project } from '../project/project.ts';
import { findUpstream, remoteBranch, type Upstream } from '../stack/upstream.ts';
import { type NamedBranch, recordsOf, traceLine } from './records.ts';

const MOVE = /^reset: moving to |^rebase.*\(start\): checkout /;

/** The server branch that a name in a reflog stands for. */
function branchMeantBy(project: Project, { remote }: Upstream, name: string): string | undefined {
  const local = project.refs.has(branchRef(name)) ? findUpstream(project, name) : undefined;
  if (local && project.config.get(`branch.${name}.merge`)) return local.branch;
  return remoteBranch(project, remote, name.split(`${remote}/`).at(-1))?.branch;
}

function lastWord({ message }: ReflogEntry): string {
  return message.slice(message.lastIndexOf(' ') + 1);
}

/** Replays HEAD's checkouts: one that stays at the same commit, as `git checkout -b` does, inherits the branch. */
async function branchByCheckouts(project: Project, upstream: Upstream): Promise<string | undefined> {
  const reflog = (await reflogOf(project, 'HEAD')).toReversed();
  const known = new Map<string, string | undefined>();
  let current: string | undefined;
  for (const [at, entry] of reflog.entries()) {
    const [, from, to] = /^checkout: moving from (\S+) to (\S+)$/.exec(entry.message) ?? [];
    if (!from || !to) continue;
    const staysPut = entry.hash === reflog[at - 1]?.hash && (to === 'HEAD' || project.refs.has(branchRef(to)));
    const inherited = staysPut ? (branchMeantBy(project, upstream, from) ?? current) : undefined;
    current = branchMeantBy(project, upstream, to) ?? inherited ?? known.get(to);
    known.set(to, current);
  }
  return current;
}

/** A server branch that parts from the upstream at `base`, or ends there, and is no copy of the work up to `top`. */
export async function branchForkedAt(
  { git, refs }: Project,
  upstream: Upstream,
  base: string,
  top: string,
): Promise<string | undefined> {
  const prefix = `refs/remotes/${upstream.remote}/`;
  const [holders, copies] = await Promise.all([base, top].map((hash) => refsContaining(git, hash, prefix)));
  for (const ref of holders ?? []) {
    const tip = refs.get(ref);
    const isCopy = copies?.includes(ref) && top !== base;
    if (tip && !isCopy && (await mergeBase(git, tip, upstream.commit)) === base) return ref.slice(prefix.length);
  }
  return undefined;
}

/** git keeps a branch's upstream through `reset --hard origin/rel` and `rebase --onto origin/rel`. */
async function branchMovedOnto(project: Project, upstream: Upstream, tip: string): Promise<NamedBranch | undefined> {
  const namedBy = (entry: ReflogEntry): string | undefined =>
    MOVE.test(entry.message) ? branchMeantBy(project, upstream, lastWord(entry)) : undefined;
  const trace = traceHead(await reflogOf(project, 'HEAD'), 0);
  const move = trace.find(namedBy);
  const branch = move && namedBy(move);
  if (!move || !branch || branch === upstream.branch) return undefined;
  const wasLeft = trace.slice(0, trace.indexOf(move)).some((later) => beginsLine(later) && later.hash === move.hash);
  if (wasLeft || (await mergeBase(project.git, tip, upstream.commit)) !== move.hash) return undefined;
  return { branch, source: 'the reset or rebase that put this work there' };
}

/** For work that tracks nothing on the server. `tip` is HEAD's commit. */
async function branchBegunOn(project: Project, upstream: Upstream, tip: string): Promise<NamedBranch | undefined> {
  const { git, head, refs } = project;
  if ((await recordsOf(project, head.branch)).some(({ target }) => target === upstream.branch)) return undefined;
  const [trace, byCheckouts, base] = await Promise.all([
    traceLine(project, head.branch),
    branchByCheckouts(project, upstream),
    mergeBase(git, tip, upstream.commit),
  ]);
  const namedBy = (entry?: ReflogEntry): string | undefined =>
    entry && branchMeantBy(project, upstream, lastWord(entry));
  // A reset to a server branch begins the work anew.
  const start = trace.find((entry) => beginsLine(entry) || (entry.message.startsWith('reset') && namedBy(entry)));
  const begunOn = namedBy(start) ?? byCheckouts;
  if (begunOn && begunOn !== upstream.branch)
    return { branch: begunOn, source: 'the checkout that this work began on' };
  if (!base || base === upstream.commit) return undefined;
  const wasRebased = trace
    .slice(0, start && trace.indexOf(start))
    .some(({ message, hash }) => message.startsWith('rebase') || (message.startsWith('reset') && hash === base));
  const beganThere = !begunOn && start?.hash === base && refs.get(branchRef(upstream.branch)) !== base;
  const branch = (wasRebased || beganThere) && (await branchForkedAt(project, upstream, base, tip));
  return branch ? { branch, source: 'the commit that this work stands on' } : undefined;
}

/** A server branch other than `upstream` that HEAD's work seems to be for, unless the user has said which it is for. */
export async function otherStartingBranch(project: Project, upstream: Upstream): Promise<NamedBranch | undefined> {
  const { head, config, settings } = project;
  if (upstream.chosen || settings.get('branch')?.fromUser || !head.commit) return undefined;
  const movedOnto = await branchMovedOnto(project, upstream, head.commit);
  // A branch may track a local one that has since been deleted.
  if (movedOnto || (config.get(`branch.${head.branch}.merge`) && !upstream.assumed)) return movedOnto;
  return branchBegunOn(project, upstream, head.commit);
}
