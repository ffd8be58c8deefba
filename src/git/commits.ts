import type { Commit, FileChange } from '../model/commit.ts';
import { GcrError } from '../model/errors.ts';
import type { Git } from './git.ts';

const FIELDS = ['%H', '%T', '%P', '%an', '%ae', '%ad', '%cn', '%ce', '%B'];

/** Flags that keep the user's log settings out of output that is parsed. */
export const PLAIN_LOG = ['log', '--no-show-signature', '--no-notes', '--no-color', '--encoding=UTF-8'];

const WITH_FILES = ['--raw', '--no-abbrev', '--no-renames', '--root', '--no-relative', '--ignore-submodules=none'];

/** One entry of git's `--raw -z` output. */
export function parseRawEntry(entry: string, path: string): FileChange {
  const [, mode = '', oldBlob = '', blob = '', letter] = entry.trim().split(' ');
  return { path, mode, oldBlob, blob, status: letter === 'A' ? 'added' : letter === 'D' ? 'deleted' : 'modified' };
}

function parseLog(output: string): Commit[] {
  const tokens = output.split('\0');
  const commits: Commit[] = [];
  let at = 0;
  const next = (): string => tokens[at++] ?? '';
  while (at + FIELDS.length <= tokens.length) {
    const commit: Commit = {
      hash: next().trim(),
      tree: next(),
      parents: next().split(' ').filter(Boolean),
      author: { name: next(), email: next(), date: next() },
      committer: { name: next(), email: next() },
      message: next(),
      files: [],
    };
    while (/^\n?:/.test(tokens[at] ?? '')) commit.files.push(parseRawEntry(next(), next()));
    commits.push(commit);
  }
  return commits;
}

export interface LogOptions {
  /** At most this many, counted from the newest. */
  most?: number;
  /** Only the commits named, in the order given. */
  exact?: boolean;
  /** False leaves `files` empty, which is faster. */
  files?: boolean;
}

/** Commits in one git call, parents before children. `revisions` are hashes or full ref names, `^` excluding. */
export async function readCommits(git: Git, revisions: string[], options: LogOptions = {}): Promise<Commit[]> {
  if (revisions.length === 0) return [];
  const args = [...PLAIN_LOG, '-z', '--date=raw', `--format=${FIELDS.join('%x00')}`];
  if (options.files !== false) args.push(...WITH_FILES);
  if (options.most !== undefined) args.push(`--max-count=${options.most}`);
  args.push(...(options.exact ? ['--no-walk=unsorted'] : ['--topo-order', '--reverse']), '--stdin');
  return parseLog(await git.read(args, { input: `${revisions.join('\n')}\n` }));
}

export async function readCommit(git: Git, hash: string): Promise<Commit> {
  const [commit] = await readCommits(git, [hash], { exact: true });
  if (!commit) throw new GcrError(`commit ${hash} is missing from this repository`);
  return commit;
}

export async function findCommit(git: Git, typed: string): Promise<string | undefined> {
  const result = await git.tryRead(['rev-parse', '--verify', '-q', '--end-of-options', `${typed}^{commit}`]);
  const hash = result.stdout.toString().trim();
  return result.status === 0 && /^[0-9a-f]+$/.test(hash) ? hash : undefined;
}

/** The hash for a revision that the user typed. */
export async function resolveCommit(git: Git, typed: string): Promise<string> {
  const hash = await findCommit(git, typed);
  if (hash) return hash;
  throw new GcrError(`'${typed}' does not name a commit`, { next: "Run 'gcr pending -c -l' to list your commits." });
}
