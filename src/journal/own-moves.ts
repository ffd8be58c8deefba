// For a command that was killed, or whose rebase was ended with git: which moves in the reflogs were its own?

import type { RefState } from '../git/ref-state.ts';
import { readReflogEntries } from '../git/reflog.ts';
import { BRANCHES, branchRef } from '../git/refs.ts';
import type { Repository } from '../git/repository.ts';
import type { ReflogEntry } from '../model/reflog.ts';
import type { JournalEntry } from './entries.ts';

const BY_REBASE = /^rebase.* \(finish\): |^rewritten during rebase/;

function isOwn({ kind, subject }: JournalEntry, { message }: ReflogEntry): boolean {
  if (message.startsWith('gcr ')) return true;
  if (kind === 'rebase') return BY_REBASE.test(message);
  if (kind === 'checkout') return BY_REBASE.test(message) || /^checkout: |^reset: moving to \w{40}/.test(message);
  return subject !== undefined && /^commit\b.*?: (.*)/.exec(message)?.[1] === subject.replace(/\s+/g, ' ');
}

/** Where the command left a ref: at the move after `before`, if that move is the command's. */
async function ownMove({ git }: Repository, entry: JournalEntry, name: string, before: string): Promise<string> {
  const log = await readReflogEntries(git, name);
  const move = log[log.findIndex(({ hash }) => hash === before) - 1];
  return move && isOwn(entry, move) ? move.hash : before;
}

/** The user may have given gcr's rebase up and run one of their own. gcr names the base by its full hash. */
async function isOwnRebase({ git }: Repository, { start }: JournalEntry, tip: string): Promise<boolean> {
  const log = await readReflogEntries(git, 'HEAD');
  const end = log.findLastIndex(({ hash, message }) => hash === tip && BY_REBASE.test(message));
  return (
    log
      .slice(end)
      .find(({ message }) => message.includes('(start)'))
      ?.message.endsWith(` ${start}`) ?? false
  );
}

async function headLeft(
  repository: Repository,
  entry: JournalEntry,
  refs: Map<string, string>,
): Promise<RefState['head']> {
  const { before } = entry.head;
  const created = entry.refs.find(({ name, before: was }) => name.startsWith(BRANCHES) && !was && refs.has(name));
  if (created) return { branch: created.name.slice(BRANCHES.length), commit: refs.get(created.name) };
  const commit = before.branch && refs.get(branchRef(before.branch));
  if (commit && commit !== before.commit) return { branch: before.branch, commit };
  const moved = await ownMove(repository, entry, 'HEAD', before.commit);
  return moved !== before.commit && moved === repository.head.commit
    ? repository.head
    : { branch: before.branch, commit: before.commit };
}

/** The refs as the entry's command left them, without what the user has done since. */
export async function stateLeftBy(repository: Repository, entry: JournalEntry): Promise<RefState> {
  const refs = new Map(repository.refs);
  for (const { name, before } of entry.refs) {
    const from = before ?? entry.start;
    if (from && name.startsWith(BRANCHES) && refs.has(name))
      refs.set(name, await ownMove(repository, entry, name, from));
  }
  const head = await headLeft(repository, entry, refs);
  if (entry.kind !== 'rebase' || (await isOwnRebase(repository, entry, head.commit ?? '')))
    return { ...repository, refs, head };
  for (const { name, before } of entry.refs) if (before) refs.set(name, before);
  return { ...repository, refs, head: { branch: entry.head.before.branch, commit: entry.head.before.commit } };
}
