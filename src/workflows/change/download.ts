import { urlsOf } from '../../config/remotes.ts';
import { readCommit } from '../../git/commits.ts';
import { updateRefs } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { detachAt } from '../../git/switching.ts';
import { recorded } from '../../journal/journal.ts';
import { type Change, patchSetPattern, patchSetRef } from '../../model/change.ts';
import type { ChangeRef } from '../../model/change-ref.ts';
import { describeCommit } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { type Project, requireRemote } from '../../services/project/project.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { updatesToTarget } from '../../services/server/detached-target.ts';
import { fetchBranches, fetchFromGerrit, listRemoteRefs } from '../../services/server/fetch.ts';
import { LOOK_UP_DEADLINE_MS, lookUpChanges, mayAskGerrit } from '../../services/server/look-up.ts';
import { updatesToRecord } from '../../services/server/records.ts';
import { withServerBranch } from '../../services/server/target.ts';
import { mentionLeftCommit } from '../../services/stack/new-branch.ts';
import { fetchRemoteOf, findUpstream } from '../../services/stack/upstream.ts';

interface Download {
  ref: string;
  hash: string;
  label: string;
}

async function findPullRequest(project: Project, { number, patchSet }: ChangeRef): Promise<Download> {
  if (patchSet) throw new GcrError('a pull request has no patch sets', { next: `Run 'gcr change ${number}'.` });
  const ref = `refs/pull/${number}/head`;
  const hash = (await listRemoteRefs(project, ref)).get(ref);
  if (hash) return { ref, hash, label: `pull request ${number}` };
  throw new GcrError(`there is no pull request ${number} in this repository`, { next: 'Check the number.' });
}

/** The server's refs tell the patch sets over any transport, and only this project's. */
async function findPatchSet(project: Project, { number, patchSet }: ChangeRef): Promise<Download> {
  const refs = await listRemoteRefs(project, patchSetPattern(number));
  const numbers = [...refs.keys()].map((ref) => Number(ref.split('/').at(-1))).filter((entry) => entry > 0);
  if (numbers.length === 0) {
    throw new GcrError(`there is no change ${number} in this project`, {
      why: 'It may belong to another repository on the server, or be private.',
      next: 'Check the number and the clone that you are in.',
    });
  }
  const latest = Math.max(...numbers);
  const ref = patchSetRef(number, patchSet ?? latest);
  const hash = refs.get(ref);
  if (hash) return { ref, hash, label: `change ${number}, patch set ${patchSet ?? latest}` };
  throw new GcrError(`change ${number} has no patch set ${patchSet}`, {
    next: `Run 'gcr change ${number}/${latest}' for its latest.`,
  });
}

async function askAbout(project: Project, number: number): Promise<Change | undefined> {
  if (!mayAskGerrit(project)) return undefined;
  const asking = connectGerrit(project).findByNumber([number], { deadlineMs: LOOK_UP_DEADLINE_MS });
  return (await asking.catch(ignoreFailure))?.[0];
}

/** Without it, what was merged under the change since the last fetch would look pending. */
async function fetchTargetBranch(project: Project, { branch }: Change): Promise<void> {
  const fetched = await withServerBranch(project, branch);
  if (fetched === project) await fetchBranches(project, fetchRemoteOf(project), [branch]);
}

async function remember(project: Project, { changeId, number, branch }: Change, base: string): Promise<void> {
  const updates = [
    ...(await updatesToRecord(project, [{ changeId, number, target: branch, base }])),
    ...(await updatesToTarget(project, branch)),
  ];
  await updateRefs(project.git.quietly(), updates, 'download');
}

/** A backport shares its Change-Id, so the id alone may not say which change is meant. */
export async function findByChangeId(project: Project, id: string): Promise<ChangeRef> {
  const changes = await lookUpChanges(project, [id]);
  const [only, another] = changes;
  if (only && !another) return { number: only.number };
  if (!only) throw new GcrError(`this project has no change with the Change-Id ${id}`, { next: 'Check the id.' });
  throw new GcrError(`${changes.length} changes have that Change-Id`, {
    next: changes.map(({ number, branch, status }) => `Run 'gcr change ${number}' for the ${status} one on ${branch}.`),
  });
}

/** Checks out someone's change, or a pull request where the remote is GitHub, on a detached HEAD. */
export async function downloadChange(project: Project, wanted: ChangeRef): Promise<void> {
  const { git, context, head } = project;
  if (isDirty(await readStatus(git))) {
    throw new GcrError('there are uncommitted edits, which would get mixed with that change', {
      next: "Commit them with 'gcr change -a' or run 'git stash', then run the command again.",
    });
  }
  const onGitHub = urlsOf(requireRemote(project)).some((url) => url.host === 'github.com');
  const asking = inBackground(askAbout(project, wanted.number));
  const { ref, hash, label } = await (onGitHub ? findPullRequest : findPatchSet)(project, wanted);
  await fetchFromGerrit(project, [ref]);
  const change = await asking;
  if (change) await fetchTargetBranch(project, change).catch(ignoreFailure);
  const now = await recorded(project, { command: `change ${wanted.number}`, kind: 'checkout' }, () =>
    detachAt(git, hash),
  );
  if (context.dryRun) return;
  if (change) await remember({ ...project, ...now }, change, hash);
  const branch = change && change.branch !== findUpstream(project)?.branch ? ` for ${change.branch}` : '';
  context.dialog.say(
    `Checked out ${label}${branch}, on a detached HEAD:\n  ${describeCommit(await readCommit(git, hash))}`,
  );
  if (head.branch) context.dialog.say(`Run 'gcr change ${head.branch}' to go back.`);
  else if (head.commit !== hash) await mentionLeftCommit(project);
}
