import { rmSync } from 'node:fs';
import { findCommit, resolveCommit } from '../../git/commits.ts';
import { setLocalConfig } from '../../git/config.ts';
import { refuseOverwritingFiles } from '../../git/in-the-way.ts';
import { beginMerge, mergeList, restoreFile } from '../../git/merge.ts';
import { branchRef, isAncestor, isValidBranchName } from '../../git/refs.ts';
import { concludeMerge } from '../../git/staging.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { closeEntry, openEntry } from '../../journal/journal.ts';
import { isHash, loadState, MERGE_STATE, saveState, statePath } from '../../journal/store.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { finishMessage } from '../../services/message/finishing.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively, withLock } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { fetchBranches } from '../../services/server/fetch.ts';
import { stageResolved } from '../../services/stack/conflicts.ts';
import { listCommits, readStack } from '../../services/stack/stack.ts';
import { fetchRemoteOf } from '../../services/stack/upstream.ts';

/** A merge of server branch `from` into server branch `into`. */
interface Merge {
  from: { branch: string; commit: string };
  into: { branch: string; commit: string };
  /** The development branch is being merged back into its parent. */
  reverse: boolean;
  conflicts: string[];
}

const WAY_ON = [
  "Edit those files to keep what you want, then run 'gcr sync-branch --continue'.",
  "Or give up with 'git merge --abort'.",
];

async function branchSetting(project: Project, key: string): Promise<string> {
  const name = project.settings.value(key);
  if (name && (await isValidBranchName(project.git, name))) return name;
  throw new GcrError(`codereview.cfg names no usable ${key}`, {
    why: 'sync-branch is for a development branch, and needs its name and that of its parent.',
    next: "Add 'branch: dev.NAME' and 'parent-branch: main' to codereview.cfg.",
  });
}

/** The form that Go's merges have. */
async function mergeMessage({ git }: Project, { from, into, reverse, conflicts }: Merge): Promise<string> {
  const subject = `all: ${reverse ? 'REVERSE MERGE' : 'merge'} ${from.branch} (${shortHash(from.commit)}) into ${into.branch}`;
  const paragraphs = reverse
    ? [
        subject,
        `This merges ${from.branch} back into its parent, ${into.branch}, and ends the work\non ${from.branch}.`,
      ]
    : [`[${into.branch}] ${subject}`];
  if (conflicts.length > 0) paragraphs.push('Conflicts:', conflicts.map((path) => `- ${path}`).join('\n'));
  paragraphs.push('Merge List:', await mergeList(git, into.commit, from.commit));
  return `${paragraphs.join('\n\n')}\n`;
}

async function commitMerge(project: Project, merge: Merge): Promise<void> {
  const { git, head } = project;
  await concludeMerge(git, finishMessage(project, await mergeMessage(project, merge), undefined));
  if (merge.reverse && head.branch)
    await setLocalConfig(git, `branch.${head.branch}.merge`, branchRef(merge.into.branch));
  if (!project.context.dryRun) rmSync(statePath(project, MERGE_STATE), { force: true });
  await closeEntry(project);
}

async function planMerge(project: Project, reverse: boolean): Promise<Merge | undefined> {
  const { git, context } = project;
  const names = [await branchSetting(project, 'branch'), await branchSetting(project, 'parent-branch')];
  const [stack, status] = await Promise.all([readStack(project), readStatus(git)]);
  if (stack.commits.length > 0)
    throw new GcrError('there are pending changes on this branch', {
      why: listCommits(stack.commits),
      next: "Run 'gcr change NAME' for a fresh branch, and merge there.",
    });
  if (isDirty(status)) throw new GcrError('there are uncommitted edits', { next: "Set them aside with 'git stash'." });
  const remote = fetchRemoteOf(project);
  await fetchBranches(project, remote, names);
  const tipOf = async (branch: string): Promise<Merge['from']> => ({
    branch,
    commit: await resolveCommit(git, `refs/remotes/${remote}/${branch}`),
  });
  const [own, parent] = (await Promise.all(names.map(tipOf))) as [Merge['from'], Merge['from']];
  const isLevel = await isAncestor(git, parent.commit, own.commit);
  if (reverse && !isLevel) {
    throw new GcrError(`${parent.branch} has commits that ${own.branch} lacks`, {
      next: "Run 'gcr sync-branch' and submit that merge first.",
    });
  }
  if (reverse) return { from: own, into: parent, reverse, conflicts: [] };
  if (!isLevel) return { from: parent, into: own, reverse, conflicts: [] };
  context.dialog.say(`${own.branch} already has everything from ${parent.branch}.`);
  return undefined;
}

/** Makes the merge commit. Returns false when there was nothing to merge. */
export function syncBranch(context: Context, reverse: boolean): Promise<boolean> {
  return exclusively(context, async (project) => {
    const { git } = project;
    const merge = await planMerge(project, reverse);
    if (!merge) return false;
    await refuseOverwritingFiles(project, await resolveCommit(git, 'HEAD'), [merge.into.commit, merge.from.commit]);
    openEntry(project, { command: 'sync-branch', kind: 'checkout' });
    await beginMerge(project, merge.into.commit, merge.from.commit);
    // Each branch keeps its own codereview.cfg, which says what branch it is.
    await restoreFile(git, merge.into.commit, 'codereview.cfg');
    const conflicts = (await readStatus(git)).conflicts.map(({ path }) => path);
    if (!context.dryRun) saveState(statePath(project, MERGE_STATE), { ...merge, conflicts });
    if (conflicts.length > 0)
      throw new GcrError('the merge conflicts in these files:', { why: listed(conflicts), next: WAY_ON });
    await commitMerge(project, merge);
    return true;
  });
}

export async function continueSyncBranch(context: Context): Promise<boolean> {
  return withLock(await openProject(context), async (project) => {
    const isWhole = ({ from, into, conflicts }: Merge): boolean =>
      isHash(from.commit) && isHash(into.commit) && Array.isArray(conflicts);
    const merge = loadState(statePath(project, MERGE_STATE), isWhole);
    const merging = await findCommit(project.git, 'MERGE_HEAD');
    if (typeof merge !== 'object' || merging !== merge.from.commit || project.head.commit !== merge.into.commit) {
      throw new GcrError("no merge of 'gcr sync-branch' is in progress", {
        next: `${merging ? "Run 'git merge --abort', then" : 'Run'} 'gcr sync-branch'.`,
      });
    }
    await stageResolved(project, merge.conflicts, 'gcr sync-branch --continue');
    await commitMerge(project, merge);
    return true;
  });
}
