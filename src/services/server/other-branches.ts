// A commit that another server branch has may be that branch's history, or pending work of which it holds a copy.
import { refsContaining } from '../../git/history.ts';
import { isAncestor } from '../../git/refs.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { isUploaded } from '../../model/pairing.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import type { Stack } from '../stack/stack.ts';
import { defaultBranch, type Upstream, upstreamName } from '../stack/upstream.ts';
import { lookUpChanges } from './look-up.ts';

/**
 * Whether such a commit is a version of an open change, or one of the user's that was never merged. Undefined for one
 * with no Change-Id, which may be a fixup as well as a commit that was pushed past review.
 */
export async function isPendingAnyway(
  project: Project,
  upstream: Upstream,
  commit: Commit,
): Promise<boolean | undefined> {
  const main = defaultBranch(project, upstream.remote);
  if (main && (await isAncestor(project.git, commit.hash, main.commit))) return false;
  const id = changeIdOf(commit.message);
  if (!id) return undefined;
  const changes = (await lookUpChanges(project, [id]).catch(ignoreFailure)) ?? [];
  const uploadedTo = changes.filter((change) => isUploaded(commit, change));
  if (uploadedTo.some(({ status }) => status === 'merged')) return false;
  const isOpen = changes.some(({ status, branch }) => status === 'open' && branch === upstream.branch);
  return isOpen || uploadedTo.length > 0 || commit.committer.email === project.config.get('user.email');
}

/** Commits that are already on another branch of the server show that this branch tracks the wrong one. */
export async function refuseWrongUpstream(project: Project, { upstream, commits }: Stack): Promise<void> {
  const { git, refs, head } = project;
  const prefix = `refs/remotes/${upstream.remote}/`;
  const [bottom] = commits;
  const hasOthers = [...refs].some(([name, hash]) => name.startsWith(prefix) && hash !== upstream.commit);
  if (!bottom || commits.length < (upstream.assumed ? 1 : 2) || !hasOthers) return;
  // A branch may have been pushed under its own name, to keep a copy.
  const isOther = (ref: string): boolean => refs.has(ref) && (commits.length > 1 || ref !== prefix + head.branch);
  const other = (await refsContaining(git, bottom.hash, prefix)).find(isOther)?.slice(prefix.length);
  if (!other || (await isPendingAnyway(project, upstream, bottom))) return;
  const built = `${upstream.remote}/${other}`;
  const track = head.branch
    ? `git branch --set-upstream-to ${shellQuote(built)}`
    : `gcr sync --branch ${shellQuote(other)}`;
  const pending = commits.length > 1 ? `${commits.length} commits look` : 'a commit looks';
  throw new GcrError(
    `this branch ${upstream.chosen ? 'is meant for' : 'tracks'} ${upstreamName(upstream)} but is built on ${built}, so ${pending} pending`,
    {
      why: 'What is on the server already is not yours to amend or mail.',
      next: [
        `If the work is for ${other}, run '${track}'.`,
        `If it is for ${upstream.branch}, run 'gcr sync --branch ${shellQuote(upstream.branch)}' to move it there.`,
      ],
    },
  );
}
