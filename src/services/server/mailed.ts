// What is known of past uploads besides the records: git-codereview's tag, and the refs that gcr 0.1 kept.
import { readCommits } from '../../git/commits.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import type { Work } from '../stack/stack.ts';
import { allRecords, recordsOf } from './records.ts';

const CLONE_WIDE = 'refs/gcr/mailed/';

/** The tag that git-codereview keeps too: the top of what was last mailed from a branch. */
export function mailedTag(localBranch: string): string {
  return `refs/tags/${localBranch}.mailed`;
}

/** Where gcr 0.1 kept the patch set that any branch of the clone last mailed or took in. */
export function cloneWideRecord(serverBranch: string, changeId: string): string {
  return `${CLONE_WIDE}${serverBranch}/${changeId}`;
}

/** Whether any branch of this clone has mailed or downloaded the change. */
export function wasMailed(project: Project, id: string): boolean {
  if (allRecords(project).some(({ changeId }) => changeId === id)) return true;
  return [...project.refs.keys()].some((name) => name.startsWith(CLONE_WIDE) && name.endsWith(`/${id}`));
}

/** The mailed stack may have been deeper than today's, by the changes merged since. */
const TAG_DEPTH_MARGIN = 50;

/** The versions of a change that a branch last mailed, by either tool, or took in. The likeliest is first. */
export async function mailedVersions(project: Project, work: Work, id: string): Promise<Commit[]> {
  const { git, refs } = project;
  const tag = work.name && refs.get(mailedTag(work.name));
  const own = (await recordsOf(project, work.name)).find(({ changeId }) => changeId === id);
  const record = own?.base ?? refs.get(cloneWideRecord(work.upstream.branch, id));
  const most = work.commits.length + TAG_DEPTH_MARGIN;
  const [recorded, tagged] = await Promise.all([
    readCommits(git, record ? [record] : [], { exact: true, files: false }),
    readCommits(git, tag && tag !== record ? [tag] : [], { most, files: false }),
  ]);
  return [...tagged.reverse(), ...recorded].filter((commit) => changeIdOf(commit.message) === id);
}
