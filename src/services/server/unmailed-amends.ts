// The server's newest patch set need not be the user's latest version: any local branch may hold a later one.
import type { Change } from '../../model/change.ts';
import { type Commit, shortHash } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { readBranches } from '../stack/branches.ts';
import { hasUnmailedAmend, readRelations } from './relations.ts';

export interface UnmailedAmend {
  commit: Commit;
  /** The branch, in words. */
  holder: string;
}

/** `besides` is a version that the caller has in hand. */
export async function findUnmailedAmends(project: Project, change: Change, besides?: Commit): Promise<UnmailedAmend[]> {
  const found: UnmailedAmend[] = [];
  for (const work of await readBranches(project, { files: true })) {
    if (work.upstream.branch !== change.branch) continue;
    const versions = work.commits.filter(
      ({ hash, message }) => changeIdOf(message) === change.changeId && hash !== besides?.hash,
    );
    const holder = work.name ? `branch ${shellQuote(work.name)}` : 'the detached HEAD';
    for (const relation of await readRelations(project, work, [change], versions))
      if (await hasUnmailedAmend(project, relation, change)) found.push({ commit: relation.commit, holder });
  }
  return found;
}

/** For a command that copies or merges the newest patch set, as `verb` says. */
export async function warnOfUnmailedAmends(project: Project, change: Change, verb: 'copies' | 'merges'): Promise<void> {
  const { number, current } = change;
  for (const { commit, holder } of await findUnmailedAmends(project, change)) {
    project.context.dialog.warn(
      `${holder} has an unmailed amend of change ${number}, which is left out: this ${verb} patch set ${current.number}. ` +
        `'git range-diff ${shortHash(current.commit)}^! ${shortHash(commit.hash)}^!' shows the difference.`,
    );
  }
}
