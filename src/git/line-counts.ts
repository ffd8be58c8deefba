import type { Git } from './git.ts';

/** For each path, how many lines were added or removed, leaving out comments and white space. */
export type LineCounts = ReadonlyMap<string, number>;

// A directive such as //go:build or #include has no space after its mark, and so counts as code.
const COMMENT_OR_BLANK = '^[[:space:]]*(//|#|/?\\*+|\\*/)[[:space:]]|^[[:space:]]+$';
const COUNT_CODE = ['--numstat', '-z', '--no-renames', '--no-ext-diff', '--no-textconv', '-w', `-I${COMMENT_OR_BLANK}`];

/** By commit hash, or under '' for entries that follow none. */
function parseCounts(listing: string): Map<string, LineCounts> {
  let counts = new Map<string, number>();
  const byCommit = new Map([['', counts]]);
  for (const entry of listing.split('\0')) {
    const [, added, removed, path] = /^(\d+|-)\t(\d+|-)\t(.*)$/s.exec(entry) ?? [];
    if (path !== undefined) counts.set(path, added === '-' ? 1 : Number(added) + Number(removed));
    else if (entry) {
      counts = new Map();
      byCommit.set(entry.trim(), counts);
    }
  }
  return byCommit;
}

/** Undefined if git cannot read a file, as in a partial clone with no network. */
async function count(git: Git, args: string[], input?: string): Promise<Map<string, LineCounts> | undefined> {
  const { status, stdout } = await git.tryRead([...args, ...COUNT_CODE], { input });
  return status === 0 ? parseCounts(stdout.toString()) : undefined;
}

export function countChangedLines(git: Git, hashes: string[]): Promise<Map<string, LineCounts> | undefined> {
  return count(git, ['diff-tree', '--stdin', '-r', '--root'], `${hashes.join('\n')}\n`);
}

export function countStagedLines(git: Git): Promise<Map<string, LineCounts> | undefined> {
  return count(git, ['diff', '--cached', '--no-relative']);
}
