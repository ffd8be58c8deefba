import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { FileChange } from '../model/commit.ts';
import { changedInIndex } from './changed-files.ts';
import { Git } from './git.ts';
import type { Repository } from './repository.ts';

const PRIVATE_INDEX = ['sparseCheckout', 'splitIndex', 'fsmonitor', 'autocrlf'].flatMap((key) => [
  '-c',
  `core.${key}=false`,
]);

/** Makes a folder in `scratch` hold the files of `commit`, and returns it. A second call rewrites only what differs. */
export async function exportCommit(git: Git, commit: string, scratch: string): Promise<string> {
  const folder = join(scratch, 'tree');
  mkdirSync(folder, { recursive: true });
  const noHooks = ['-c', `core.hooksPath=${join(scratch, 'none')}`];
  await git.read([...PRIVATE_INDEX, ...noHooks, 'read-tree', '--reset', '-u', '--no-recurse-submodules', commit], {
    env: { GIT_INDEX_FILE: join(scratch, 'index'), GIT_WORK_TREE: folder },
  });
  return folder;
}

/** The folder that `exportCommit` makes in `home`, for use over many commits. The user's own files are never touched. */
export class ExportedTree {
  readonly folder: string;
  private readonly inside: Git;

  constructor(
    private readonly repository: Repository,
    private readonly home: string,
  ) {
    const { runtime } = repository.git;
    this.folder = join(home, 'tree');
    const GIT_DIR = resolve(repository.root, repository.gitDir);
    const env = { ...runtime.env, GIT_DIR, GIT_WORK_TREE: this.folder, GIT_INDEX_FILE: join(home, 'index') };
    this.inside = new Git({ ...runtime, env }, this.folder);
  }

  private read(args: string[]): Promise<string> {
    const noHooks = ['-c', `core.hooksPath=${join(this.home, 'none')}`];
    return this.inside.read([...PRIVATE_INDEX, ...noHooks, ...args]);
  }

  /** Leaves the files of `commit` and no others. */
  async checkOut(commit: string): Promise<void> {
    await exportCommit(this.repository.git, commit, this.home);
    await this.read(['clean', '-ffdxq']);
  }

  /** How the files now differ from `commit`. Their contents are stored, so that a fix can use them. */
  async changesSince(commit: string): Promise<FileChange[]> {
    await this.read(['add', '--all', '--sparse']);
    return changedInIndex(this.inside, commit);
  }

  /** The Go files that hold one of `texts`. */
  async goFilesWith(texts: string[], { wholeWords = false } = {}): Promise<string[]> {
    if (texts.length === 0) return [];
    const args = [
      'grep',
      '-l',
      '-z',
      '--no-color',
      '--no-recurse-submodules',
      '-F',
      ...(wholeWords ? ['-w'] : []),
      '-f',
      '-',
      '--',
      '*.go',
    ];
    const env = { GIT_LITERAL_PATHSPECS: undefined, GIT_NOGLOB_PATHSPECS: undefined };
    const { stdout } = await this.inside.tryRead([...PRIVATE_INDEX, ...args], { input: texts.join('\n'), env });
    return stdout.toString().split('\0').filter(Boolean);
  }
}
