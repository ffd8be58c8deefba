// A commit that the server has looks pending until its branch is fetched. These fetch only where that is likely.
import { readRefs } from '../../git/ref-state.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { readPending, readStack, requireHead, type Stack } from '../stack/stack.ts';
import { findUpstream } from '../stack/upstream.ts';
import { fetchRefs, refspecOf } from './fetch.ts';
import { allRecords } from './records.ts';

/** Gives back `project` itself when no ref moved. */
async function withFetched(project: Project, remote: string, refspecs: string[]): Promise<Project> {
  const moved = await fetchRefs(project, remote, refspecs).catch(ignoreFailure);
  return moved ? { ...project, ...(await readRefs(project.git)) } : project;
}

/**
 * A change that was moved still stands on its old branch. So every branch is fetched, where the target was chosen and
 * the lowest of several commits is not known as a change for it.
 */
export async function withOtherBranches(project: Project): Promise<Project> {
  const upstream = findUpstream(project);
  if (!upstream?.chosen) return project;
  const [bottom, above] = await readPending(project, upstream, requireHead(project));
  if (!bottom || !above) return project;
  const id = changeIdOf(bottom.message);
  if (allRecords(project).some(({ changeId, target }) => changeId === id && target === upstream.branch)) return project;
  return withFetched(project, upstream.remote, []);
}

/** A commit that was pushed past review has no Change-Id. */
function mayHoldUpstreamCommits({ config }: Project, { commits }: Stack): boolean {
  const mayBeUpstream = (commit: Commit, at: number): boolean =>
    !changeIdOf(commit.message) && (at === 0 || commit.committer.email !== config.get('user.email'));
  return commits.slice(0, -1).some(mayBeUpstream);
}

/** For a command that does not fetch the upstream anyway. */
export async function readFreshStack(opened: Project): Promise<[Project, Stack]> {
  const project = await withOtherBranches(opened);
  const stack = await readStack(project);
  if (!mayHoldUpstreamCommits(project, stack)) return [project, stack];
  const { remote, branch } = stack.upstream;
  const fetched = await withFetched(project, remote, [refspecOf(remote, branch)]);
  return [fetched, fetched === project ? stack : await readStack(fetched)];
}
