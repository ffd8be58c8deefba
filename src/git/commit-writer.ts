import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Commit } from '../model/commit.ts';
import { lazy } from '../model/lazy.ts';
import { converse } from '../system/conversation.ts';
import { withScratchFolder } from '../system/scratch.ts';
import type { Git } from './git.ts';
import { committerIdent } from './staging.ts';
import { createCommit, type NewCommit } from './trees.ts';

export type CommitWriter = (commit: NewCommit & Pick<Commit, 'author'>) => Promise<string>;

/** Like `createCommit`, for one commit after another, with one git for all of them. Trees are given by hash. */
export function withCommitWriter<T>(git: Git, use: (write: CommitWriter) => Promise<T>): Promise<T> {
  const committer = lazy(() => committerIdent(git));
  const args = ['hash-object', '-t', 'commit', '-w', '--no-filters', '--stdin-paths'];
  const store = converse(git.runtime, 'git', args, { cwd: git.cwd }, (answer) => answer.indexOf('\n') + 1 || undefined);
  return withScratchFolder((folder) =>
    use(async (commit) => {
      if (commit.sign || commit.env) return createCommit(git, commit);
      const { tree, parents, author, message } = commit;
      const headers = [
        `tree ${tree}`,
        ...parents.map((parent) => `parent ${parent}`),
        `author ${author.name} <${author.email}> ${author.date}`,
        `committer ${await committer()}`,
      ];
      const file = join(folder, 'commit');
      writeFileSync(file, `${headers.join('\n')}\n\n${message}`);
      return String(await store.ask([file])).trim();
    }),
  );
}
