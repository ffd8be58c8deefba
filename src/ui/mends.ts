import { describeCommit } from '../model/commit.ts';
import type { MendedCommit } from '../services/checking/fix.ts';
import { renderPatch } from './patch.ts';
import { style } from './style.ts';

function renderOne({ before, after, patch }: MendedCommit, verb: string): string {
  const addresses = (['author', 'committer'] as const)
    .filter((role) => before[role].email !== after[role].email)
    .map((role) => `${role}: ${before[role].email} -> ${after[role].email}`);
  const edits = patch.replace(/^diff --git .*\nindex .*\n/gm, '');
  return [
    style.bold(`${verb} ${describeCommit(after)}`),
    ...addresses,
    ...(edits ? [renderPatch(edits)] : []),
    '',
  ].join('\n');
}

export function renderMends(mended: MendedCommit[], dryRun: boolean): string {
  if (mended.length === 0) return 'There was nothing that --fix could mend.';
  const shown = mended.map((commit) => renderOne(commit, dryRun ? 'Would mend' : 'Mended'));
  return [...shown, ...(dryRun ? [] : ["'gcr undo' takes this back.", ''])].join('\n');
}

/** What a question is about to offer. */
export function renderProposal(mended: MendedCommit[]): string {
  return mended.map((commit) => renderOne({ ...commit, after: commit.before }, 'gcr can rewrite')).join('\n');
}
