// Refusals that need no server.

import { readBlobs } from '../../git/blobs.ts';
import { refsContaining } from '../../git/history.ts';
import { readStatus } from '../../git/status.ts';
import { type Commit, describeCommit, isMerge, shortHash } from '../../model/commit.ts';
import { hasConflictMarkers } from '../../model/conflict-markers.ts';
import { GcrError } from '../../model/errors.ts';
import { isFixup } from '../../model/message.ts';
import { gainedConflictMarkers, isBuiltProgram, isLeftover, isTestData } from '../../model/unwanted-files.ts';
import { counted, listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { isBranchMerge, type Stack } from '../stack/stack.ts';
import { upstreamName } from '../stack/upstream.ts';

function objection(commit: Commit, stack: Stack): [string, string] | undefined {
  if (isFixup(commit.message))
    return ['it is waiting to be folded into another commit', "Run 'git rebase -i --autosquash $(gcr branchpoint)'."];
  if (/do not mail/i.test(commit.message))
    return ['its message says DO NOT MAIL', "Remove those words with 'gcr reword', or mail a commit below it."];
  if (hasConflictMarkers(commit.message))
    return ['its message has conflict markers', "Run 'gcr reword' and keep the text that you want."];
  if (isMerge(commit))
    return isBranchMerge(commit, stack)
      ? undefined
      : ["it is a merge, such as 'git pull' leaves", "Run 'gcr sync', which rebases instead."];
  if (commit.files.length === 0)
    return ['it changes no file', "Stage your edits with 'git add', then run 'gcr change -q'."];
  return undefined;
}

export function refuseUnfinishedCommits(stack: Stack, commits: Commit[]): void {
  for (const commit of commits) {
    const [reason, next] = objection(commit, stack) ?? [];
    if (reason)
      throw new GcrError(`cannot mail ${shortHash(commit.hash)}: ${reason}`, { why: describeCommit(commit), next });
  }
}

/** Commits that are already on another branch of the server show that this branch tracks the wrong one. */
export async function refuseWrongUpstream(
  { git, refs }: Project,
  { upstream }: Stack,
  commits: Commit[],
): Promise<void> {
  const prefix = `refs/remotes/${upstream.remote}/`;
  const [bottom] = commits;
  const hasOthers = [...refs].some(([name, hash]) => name.startsWith(prefix) && hash !== upstream.commit);
  if (!bottom || commits.length < 2 || !hasOthers) return;
  const holders = await refsContaining(git, bottom.hash, prefix);
  const other = holders.find((ref) => refs.has(ref))?.slice('refs/remotes/'.length);
  if (!other) return;
  throw new GcrError(
    `this branch tracks ${upstreamName(upstream)} but is built on ${other}, so ${commits.length} commits look pending`,
    {
      why: 'The upstream is wrong: mailing would turn commits that are already on the server into new changes.',
      next: `Run 'git branch --set-upstream-to ${other}'.`,
    },
  );
}

async function unwantedFiles({ git }: Project, commits: Commit[], allowed: string[]): Promise<string[]> {
  const files = commits
    .flatMap((commit) => commit.files)
    .filter(({ path, status, mode }) => status !== 'deleted' && mode !== '160000' && !allowed.includes(path));
  const inspected = files.filter(({ path }) => !isTestData(path));
  const contents = await readBlobs(
    git,
    inspected.flatMap(({ blob, oldBlob }) => [blob, oldBlob]),
  );
  const problems = inspected.flatMap(({ path, mode, status }, at) => {
    const [content = Buffer.alloc(0), before] = contents.slice(at * 2, at * 2 + 2);
    if (status === 'added' && isBuiltProgram(path, mode, content)) return [`${path}: a built program`];
    return gainedConflictMarkers(content, before) && !isLeftover(path) ? [`${path}: has conflict markers`] : [];
  });
  const leftovers = files.filter(({ path, status }) => status === 'added' && isLeftover(path));
  return [...new Set([...leftovers.map(({ path }) => `${path}: left by an editor or a merge`), ...problems])];
}

export async function refuseUnwantedFiles(project: Project, commits: Commit[], allowed: string[]): Promise<void> {
  const problems = await unwantedFiles(project, commits, allowed);
  if (problems.length === 0) return;
  throw new GcrError(`${counted(problems.length, 'file')} should not be mailed`, {
    why: listed(problems),
    next: [
      "Mend each, or take it out with 'git rm --cached FILE'; then run 'gcr change -a -q'.",
      "If one is meant, run 'gcr mail --allow FILE'.",
    ],
  });
}

export async function refuseStagedEdits({ git, context }: Project, force: boolean): Promise<void> {
  const { staged, unstaged } = await readStatus(git);
  if (staged.length > 0 && !force) {
    throw new GcrError('there are staged edits that are not in the change', {
      why: listed(staged),
      next: ["Run 'gcr change -q' to add them.", "Run 'gcr mail -f' to mail without them."],
    });
  }
  if (unstaged.length > 0 && !force)
    context.dialog.warn(
      `uncommitted edits to ${counted(unstaged.length, 'file')} are not mailed; 'gcr change -a' adds them.`,
    );
}
