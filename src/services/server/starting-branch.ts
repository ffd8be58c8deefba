// A branch that was just cut from another has no commits of its own, so only the reflogs and its tip tell them apart.
import { mergeBase } from '../../git/history.ts';
import { readReflogEntries } from '../../git/reflog.ts';
import { branchRef } from '../../git/refs.ts';
import { beginsLine, type ReflogEntry } from '../../model/reflog.ts';
import type { Project } from '../project/project.ts';
import { findUpstream, remoteBranch, type Upstream } from '../stack/upstream.ts';
import { type NamedBranch, traceLine } from './records.ts';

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
  const reflog = (await readReflogEntries(project.git, 'HEAD')).reverse();
  const known = new Map<string, string | undefined>();
  let current: string | undefined;
  for (const [at, entry] of reflog.entries()) {
    const [, from, to] = /^checkout: moving from (\S+) to (\S+)$/.exec(entry.message) ?? [];
    if (!from || !to) continue;
    const inherited =
      entry.hash === reflog[at - 1]?.hash ? (branchMeantBy(project, upstream, from) ?? current) : undefined;
    current = branchMeantBy(project, upstream, to) ?? inherited ?? known.get(to);
    known.set(to, current);
  }
  return current;
}

/** The server branch whose tip the work stands on, unless the upstream is there too. */
async function branchAtBase({ git, refs, head }: Project, upstream: Upstream): Promise<[string, string] | undefined> {
  const base = head.commit && (await mergeBase(git, head.commit, upstream.commit));
  if (!base || base === upstream.commit) return undefined;
  const prefix = `refs/remotes/${upstream.remote}/`;
  const [ref] = [...refs].find(([name, tip]) => name.startsWith(prefix) && tip === base) ?? [];
  return ref ? [ref.slice(prefix.length), base] : undefined;
}

/** A server branch other than `upstream` that HEAD's work seems to be for. */
export async function otherStartingBranch(project: Project, upstream: Upstream): Promise<NamedBranch | undefined> {
  const [trace, byCheckouts, [atBase, base] = []] = await Promise.all([
    traceLine(project, project.head.branch),
    branchByCheckouts(project, upstream),
    branchAtBase(project, upstream),
  ]);
  const start = trace.find(beginsLine);
  const begunOn = (start && branchMeantBy(project, upstream, lastWord(start))) ?? byCheckouts;
  if (begunOn && begunOn !== upstream.branch)
    return { branch: begunOn, source: 'the checkout that this work began on' };
  const sinceStart = trace.slice(0, start && trace.indexOf(start));
  const wasRebased = sinceStart.some(
    ({ message, hash }) => message.startsWith('rebase') || (message.startsWith('reset') && hash === base),
  );
  const wentThere = wasRebased || (!begunOn && start?.hash === base);
  return atBase && wentThere ? { branch: atBase, source: 'the commit that this work stands on' } : undefined;
}
