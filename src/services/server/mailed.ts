// What this clone remembers of its uploads.
import { readCommits } from '../../git/commits.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import type { Stack } from '../stack/stack.ts';

const RECORDS = 'refs/gcr/mailed/';

/** The tag that git-codereview keeps too: the top of what was last mailed from a branch. */
export function mailedTag(localBranch: string): string {
  return `refs/tags/${localBranch}.mailed`;
}

/** The ref for the patch set of one change that this clone last mailed or took in. */
export function mailedRecord(serverBranch: string, changeId: string): string {
  return `${RECORDS}${serverBranch}/${changeId}`;
}

export function allMailedCommits({ refs }: Project): string[] {
  return [...refs]
    .filter(([name]) => name.startsWith(RECORDS) || name.startsWith('refs/tags/'))
    .map(([, hash]) => hash);
}

export function wasMailed({ refs }: Project, changeId: string): boolean {
  return [...refs.keys()].some((name) => name.startsWith(RECORDS) && name.endsWith(`/${changeId}`));
}

/** The mailed stack may have been deeper than today's, by the changes merged since. */
const TAG_DEPTH_MARGIN = 50;

/** The versions of a change that were last mailed from a branch, by either tool, or taken in. The likeliest is first. */
export async function mailedVersions(
  project: Project,
  stack: Pick<Stack, 'upstream' | 'commits'>,
  id: string,
  branch = project.head.branch,
): Promise<Commit[]> {
  const { git, refs } = project;
  const tag = branch && refs.get(mailedTag(branch));
  const record = refs.get(mailedRecord(stack.upstream.branch, id));
  const [recorded, tagged] = await Promise.all([
    readCommits(git, record ? [record] : [], { exact: true, files: false }),
    readCommits(git, tag && tag !== record ? [tag] : [], {
      most: stack.commits.length + TAG_DEPTH_MARGIN,
      files: false,
    }),
  ]);
  return [...tagged.reverse(), ...recorded].filter((commit) => changeIdOf(commit.message) === id);
}
