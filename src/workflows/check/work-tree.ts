import { readCommit } from '../../git/commits.ts';
import { readStatus, refuseConflicts } from '../../git/status.ts';
import { createCommit } from '../../git/trees.ts';
import { treeOfTrackedFiles } from '../../git/work-tree-snapshot.ts';
import { isMerge } from '../../model/commit.ts';
import { type Checked, checkSubject } from '../../services/checking/check-subject.ts';
import type { CheckOptions } from '../../services/checking/scope.ts';
import type { Project } from '../../services/project/project.ts';
import { readStack } from '../../services/stack/stack.ts';

/** Checks a stand-in for the commit that `gcr change -a` would make: the top change amended, or else a new one. */
export async function checkWorkTree(project: Project, options: CheckOptions): Promise<Checked> {
  const { git, head } = project;
  const [stack, status] = await Promise.all([readStack(project), readStatus(git)]);
  refuseConflicts(status);
  const top = stack.commits.at(-1);
  const amended = top && !isMerge(top) ? top : undefined;
  const fresh = { parents: head.commit ? [head.commit] : [], message: 'uncommitted edits\n' };
  const commit = await readCommit(
    git,
    await createCommit(git, { ...(amended ?? fresh), tree: await treeOfTrackedFiles(git) }),
  );
  const commits = amended || commit.files.length > 0 ? [commit] : [];
  const skip = [...(options.skip ?? []), ...(amended ? [] : ['message', 'issue'])];
  const checked = await checkSubject(
    project,
    { kind: 'commits', commits, pending: true, worktree: true },
    { ...options, skip },
  );
  // No ref will ever name the stand-in.
  const findings = checked.report.findings.map((finding) => ({ ...finding, commit: undefined }));
  return { ...checked, report: { ...checked.report, findings } };
}
