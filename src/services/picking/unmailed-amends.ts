// A backport or a reland copies the server's patch set, which need not be the user's latest version.
import type { Change } from '../../model/change.ts';
import { shortHash } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { hasUnmailedAmend, readRelations } from '../server/relations.ts';
import { readBranches } from '../stack/branches.ts';

export async function warnOfUnmailedAmends(project: Project, change: Change): Promise<void> {
  for (const work of await readBranches(project, { files: true })) {
    if (work.upstream.branch !== change.branch) continue;
    const versions = work.commits.filter(({ message }) => changeIdOf(message) === change.changeId);
    for (const relation of await readRelations(project, work, [change], versions)) {
      if (!(await hasUnmailedAmend(project, relation, change))) continue;
      const hash = shortHash(relation.commit.hash);
      const holder = work.name ? `branch ${shellQuote(work.name)}` : 'the detached HEAD';
      project.context.dialog.warn(
        `${holder} has an unmailed amend of change ${change.number}, which is left out: this copies patch set ` +
          `${change.current.number}. 'git range-diff ${shortHash(change.current.commit)}^! ${hash}^!' shows the difference.`,
      );
    }
  }
}
