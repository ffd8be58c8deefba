import { BRANCHES, branchRef, checkedOutBranches } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { EntryList, HeadPosition, JournalEntry } from '../../journal/entries.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';

function isAt({ head }: Project, { branch, commit }: HeadPosition): boolean {
  return head.branch === branch && (branch !== undefined || head.commit === commit);
}

export function movedHead({ head }: JournalEntry): boolean {
  return head.before.branch !== head.after.branch || head.before.commit !== head.after.commit;
}

/** A branch cannot change under a work tree whose files stay as they are. */
async function branchInUse(project: Project, entry: JournalEntry): Promise<string | undefined> {
  const moving = entry.refs.map(({ name }) => name).filter((name) => name.startsWith(BRANCHES));
  const { branch } = entry.head.before;
  if (branch && movedHead(entry)) moving.push(branchRef(branch));
  const others = moving.filter((name) => !movedHead(entry) || name !== branchRef(project.head.branch ?? ''));
  const inUse = others.length > 0 ? await checkedOutBranches(project.git) : new Set();
  return others.find((name) => inUse.has(name))?.slice(BRANCHES.length);
}

function wayToRescue({ refs }: Project, commit: string, list: EntryList): string {
  const branch = `rescued-${shortHash(commit)}`;
  return refs.has(branchRef(branch))
    ? `Branch ${branch} has what the ${list} would bring back.`
    : `Run 'git branch ${branch} ${shortHash(commit)}' to get at what the ${list} would bring back.`;
}

async function wayBack({ git }: Project, { branch, commit }: HeadPosition): Promise<string> {
  if (branch && (await checkedOutBranches(git)).has(branchRef(branch)))
    return `'git switch --detach' in the work tree that has ${branch}, and 'gcr change ${branch}' here`;
  if (branch) return `'gcr change ${branch}'`;
  return `${isDirty(await readStatus(git)) ? "'git stash' and " : ''}'git checkout ${shortHash(commit)}'`;
}

/** Refuses to reverse an entry when that would also reverse something that happened since. */
export async function requireUnmoved(project: Project, entry: JournalEntry, list: EntryList): Promise<void> {
  const refusal = `cannot ${list} 'gcr ${entry.command}'`;
  for (const { name, before, after } of entry.refs) {
    const now = project.refs.get(name) ?? null;
    // gcr's own records move with every mail, which is no reason to refuse.
    if (now === after || (entry.undoing && now === before) || name.startsWith('refs/gcr/')) continue;
    const next = [`Run 'gcr ${list} --forget' to leave it as it is and reach the next command in the list.`];
    if (before) next.unshift(wayToRescue(project, before, list));
    throw new GcrError(`${refusal}: ${name.replace(/^refs\/\w+\//, '')} has moved since`, {
      why: 'That would throw the later work away.',
      next,
    });
  }
  const { before, after } = entry.head;
  if (movedHead(entry) && !isAt(project, after) && !(entry.undoing && isAt(project, before))) {
    throw new GcrError(`${refusal}: HEAD has moved since`, {
      next: `Run ${await wayBack(project, after)}, then 'gcr ${list}'.`,
    });
  }
  const busy = await branchInUse(project, entry);
  if (!busy) return;
  const where = busy === project.head.branch ? 'here' : 'in another work tree';
  throw new GcrError(`${refusal}: ${busy} is checked out ${where}`, {
    next: 'Switch that work tree to another branch first.',
  });
}
