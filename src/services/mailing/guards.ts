// Refusals that need no server.

import { readBlobs } from '../../git/blobs.ts';
import { readStatus } from '../../git/status.ts';
import { isSubmodule, rollsBack } from '../../git/submodules.ts';
import { type Commit, describeCommit, isMerge, shortHash } from '../../model/commit.ts';
import { hasConflictMarkers } from '../../model/conflict-markers.ts';
import { GcrError } from '../../model/errors.ts';
import { isFixup } from '../../model/message.ts';
import { gainedConflictMarkers, isBuiltProgram, isLeftover, isTestData } from '../../model/unwanted-files.ts';
import { counted, listed, shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { isBranchMerge, type Stack } from '../stack/stack.ts';
import { ownChangeAdvice } from './fold.ts';

function objection(commit: Commit, stack: Stack): [string, string | string[]] | undefined {
  if (isFixup(commit.message) && commit === stack.commits[0])
    return ['it is a fixup, with no commit below it to go into', ownChangeAdvice(commit)];
  if (isFixup(commit.message))
    return ['it is waiting to be folded into another commit', "Run 'gcr mail --fold' to do that first."];
  if (hasConflictMarkers(commit.message))
    return ['its message has conflict markers', "Run 'gcr reword' and keep the text that you want."];
  if (isMerge(commit))
    return isBranchMerge(commit, stack)
      ? undefined
      : ["it is a merge, such as 'git pull' leaves", "Run 'gcr sync', which rebases instead."];
  if (commit.files.length > 0) return undefined;
  const hash = shortHash(commit.hash);
  const into = stack.commits.length > 1 ? ` --into ${hash}` : '';
  return [
    'it changes no file',
    [
      `Stage your edits with 'git add', then run 'gcr change${into} -q'.`,
      `If it is not needed, run 'gcr sync --drop ${hash}'.`,
    ],
  ];
}

export function refuseMarkedCommits(commits: Commit[]): void {
  const marked = commits.find(({ message }) => /do not mail/i.test(message));
  if (!marked) return;
  throw new GcrError(`cannot mail ${shortHash(marked.hash)}: its message says DO NOT MAIL`, {
    why: describeCommit(marked),
    next: [
      "Remove those words with 'gcr reword', or mail a commit below it.",
      "If they are only part of a sentence, run 'gcr mail --ignore-marker'.",
    ],
  });
}

export function refuseUnfinishedCommits(stack: Stack, commits: Commit[]): void {
  // A merge comes first: nothing can be folded until it is gone.
  for (const commit of commits.toSorted((a, b) => Number(isMerge(b)) - Number(isMerge(a)))) {
    const [reason, next] = objection(commit, stack) ?? [];
    if (reason)
      throw new GcrError(`cannot mail ${shortHash(commit.hash)}: ${reason}`, { why: describeCommit(commit), next });
  }
}

async function unwantedFiles(
  { git }: Project,
  commits: Commit[],
  allowed: string[],
): Promise<Record<'strays' | 'unsettled', string[]>> {
  const files = commits
    .flatMap((commit) => commit.files)
    .filter(({ path, status, mode }) => status !== 'deleted' && mode !== '160000' && !allowed.includes(path));
  const inspected = files.filter(({ path }) => !isTestData(path));
  const contents = await readBlobs(
    git,
    inspected.flatMap(({ blob, oldBlob }) => [blob, oldBlob]),
  );
  const leftovers = files.filter(({ path, status }) => status === 'added' && isLeftover(path));
  const strays = leftovers.map(({ path }) => `${path}: left by an editor or a merge`);
  const unsettled: string[] = [];
  for (const [at, { path, mode, status }] of inspected.entries()) {
    const [content = Buffer.alloc(0), before] = contents.slice(at * 2, at * 2 + 2);
    if (status === 'added' && isBuiltProgram(path, mode, content)) strays.push(`${path}: a built program`);
    else if (gainedConflictMarkers(content, before) && !isLeftover(path))
      unsettled.push(`${path}: has conflict markers`);
  }
  return { strays, unsettled };
}

/** A checkout that a sync left behind looks like an edit, and `git add -u` commits it. */
async function refuseRollbacks(project: Project, commits: Commit[], allowed: string[]): Promise<void> {
  for (const file of commits.flatMap(({ files }) => files)) {
    if (allowed.includes(file.path) || !(await rollsBack(project, file))) continue;
    const path = shellQuote(file.path);
    throw new GcrError(`the change moves the submodule ${file.path} back to an older commit`, {
      next: [
        `Run 'git -C ${path} checkout ${file.oldBlob}', then 'gcr change -a -q'.`,
        `If that is meant, run 'gcr mail --allow ${path}'.`,
      ],
    });
  }
}

export async function refuseUnwantedFiles(project: Project, commits: Commit[], allowed: string[]): Promise<void> {
  await refuseRollbacks(project, commits, allowed);
  const { strays, unsettled } = await unwantedFiles(project, commits, allowed);
  const problems = [...new Set([...strays, ...unsettled])];
  if (problems.length === 0) return;
  throw new GcrError(`${counted(problems.length, 'file')} should not be mailed`, {
    why: listed(problems),
    next: [
      ...(strays.length > 0 ? ["Take a stray file out with 'git rm --cached FILE', then run 'gcr change -a -q'."] : []),
      ...(unsettled.length > 0 ? ["Edit what is between the markers, then run 'gcr change -a -q'."] : []),
      "If one is meant, run 'gcr mail --allow FILE'.",
    ],
  });
}

async function adviceToAmend(project: Project, all: boolean): Promise<string> {
  return (await import('../stack/work-tree.ts')).amendAdvice(project, all);
}

export async function refuseStagedEdits(
  project: Project,
  { force, fold }: { force?: boolean; fold?: boolean },
): Promise<void> {
  const { dialog } = project.context;
  const { staged, unstaged } = await readStatus(project.git);
  if (staged.length > 0 && !force) {
    const amend = await adviceToAmend(project, false);
    throw new GcrError('there are staged edits that are not in the change', {
      why: listed(staged),
      next: [`Run ${amend} to add them.`, `Run 'gcr mail -f${fold ? ' --fold' : ''}' to mail without them.`],
    });
  }
  if (force) return;
  const stale = unstaged.filter((path) => isSubmodule(project, path));
  for (const path of stale)
    dialog.warn(
      `the submodule ${path} is not at the commit that the change names; 'git submodule update' puts it there.`,
    );
  const edited = unstaged.length - stale.length;
  if (edited === 0) return;
  const amend = await adviceToAmend(project, true);
  dialog.warn(`uncommitted edits to ${counted(edited, 'file')} are not mailed; run ${amend} to add them.`);
}
