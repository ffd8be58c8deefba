import { readRefs } from '../../git/ref-state.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { readPending, requireHead } from '../stack/stack.ts';
import { findUpstream } from '../stack/upstream.ts';
import { fetchRefs } from './fetch.ts';
import { allRecords } from './records.ts';

/**
 * A change that was moved still stands on its old branch, whose commits look pending until that is fetched. So every
 * branch is, where the target was chosen and the lowest of several commits is not known as a change for it.
 */
export async function withOtherBranches(project: Project): Promise<Project> {
  const upstream = findUpstream(project);
  if (!upstream?.chosen) return project;
  const [bottom, above] = await readPending(project, upstream, requireHead(project));
  if (!bottom || !above) return project;
  const id = changeIdOf(bottom.message);
  if (allRecords(project).some(({ changeId, target }) => changeId === id && target === upstream.branch)) return project;
  const moved = await fetchRefs(project, upstream.remote, []).catch(ignoreFailure);
  return moved ? { ...project, ...(await readRefs(project.git)) } : project;
}
