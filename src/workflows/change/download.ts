import { urlsOf } from '../../config/remotes.ts';
import { readCommit } from '../../git/commits.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { detachAt } from '../../git/switching.ts';
import { recorded } from '../../journal/journal.ts';
import { patchSetRef } from '../../model/change.ts';
import type { ChangeRef } from '../../model/change-ref.ts';
import { describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { type Project, requireRemote } from '../../services/project/project.ts';
import { fetchFromGerrit, listRemoteRefs } from '../../services/server/fetch.ts';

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
  const refs = await listRemoteRefs(project, patchSetRef(number, 1).replace(/1$/, '*'));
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

/** Checks out someone's change, or a pull request where the remote is GitHub, on a detached HEAD. */
export async function downloadChange(project: Project, wanted: ChangeRef): Promise<void> {
  const { git, context } = project;
  if (isDirty(await readStatus(git))) {
    throw new GcrError('there are uncommitted edits, which would get mixed with that change', {
      next: "Commit them with 'gcr change -a' or run 'git stash', then run the command again.",
    });
  }
  const onGitHub = urlsOf(requireRemote(project)).some((url) => url.host === 'github.com');
  const { ref, hash, label } = await (onGitHub ? findPullRequest : findPatchSet)(project, wanted);
  await fetchFromGerrit(project, [ref]);
  const checkout = (): Promise<void> => detachAt(git, hash);
  await recorded(project, { command: `change ${wanted.number}`, kind: 'checkout' }, checkout);
  if (context.dryRun) return;
  context.dialog.say(`Checked out ${label}, on a detached HEAD:\n  ${describeCommit(await readCommit(git, hash))}`);
  if (project.head.branch) context.dialog.say(`Run 'gcr change ${project.head.branch}' to go back.`);
}
