import { replaceFiles, snapshotTree, switchFiles } from '../../git/checkout.ts';
import { refuseOverwritingFiles } from '../../git/in-the-way.ts';
import type { Repository } from '../../git/repository.ts';
import { resetIndex } from '../../git/staging.ts';
import { mergeTrees } from '../../git/trees.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { checkUncommitted } from './rewrite-check.ts';

export class EditsInTheWay extends GcrError {
  constructor(details: string[]) {
    super('your uncommitted edits are in the way, so nothing was changed', {
      why: listed([...new Set(details)]),
      next: "Set them aside with 'git stash -u', run the command again, then 'git stash pop'.",
    });
  }
}

/**
 * Takes the index and the files from commit `from` to commit `to`, with uncommitted edits carried along, or changes
 * nothing. HEAD stays. Doing it twice is the same as doing it once, so a killed command can be rerun.
 */
export async function moveCheckout(repository: Repository, from: string, to: string): Promise<void> {
  const { git } = repository;
  if (from === to) return;
  await refuseOverwritingFiles(repository, from, [to]);
  if (await switchFiles(git, from, to)) return;
  // Some file has both edits and a move to make, so the index and the files are each merged.
  const carry = async (all: boolean): Promise<{ before: string; after: string }> => {
    const before = await snapshotTree(repository, { all });
    const { tree: after, conflicts } = await mergeTrees(git, from, to, before);
    const faults = conflicts.length > 0 ? conflicts : await checkUncommitted(git, [from, before], [to, after]);
    if (faults.length > 0) throw new EditsInTheWay(faults);
    return { before, after };
  };
  const [files, staged] = [await carry(true), await carry(false)];
  const complaint = await replaceFiles(repository, files.before, files.after);
  if (complaint !== undefined) throw new EditsInTheWay([complaint]);
  await resetIndex(git, staged.after);
}
