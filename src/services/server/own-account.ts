// Which of the accounts on a change are the user's.
import { type Account, type Change, isSameAccount, type PatchSet } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from './account.ts';
import { connectGerrit } from './connection.ts';
import { remember } from './sessions.ts';

/** git's address may be a second one of the account, so the server is asked unless it is the owner's. */
async function selfTest(project: Project, { owner }: Change): Promise<(account: Account) => boolean> {
  const email = configuredIdentity(project).email?.toLowerCase();
  const self =
    email && owner.email?.toLowerCase() === email
      ? owner
      : await remember(project, 'self', () => connectGerrit(project).self().catch(ignoreFailure));
  return (account) => isSameAccount(account, { email }) || isSameAccount(account, self);
}

/** Those of `changes` that belong to someone else. Someone who has uploaded to a change is working on it too. */
export async function othersChanges(project: Project, changes: Change[]): Promise<Change[]> {
  const others: Change[] = [];
  for (const change of changes) {
    const accounts = [change.owner, ...change.patchSets.map(({ uploader }) => uploader)];
    if (!accounts.some(await selfTest(project, change))) others.push(change);
  }
  return others;
}

/** A change that is known only by its refs names no uploader, and is taken to be all the user's. */
export async function ownPatchSets(project: Project, change: Change): Promise<PatchSet[]> {
  const isSelf = await selfTest(project, change);
  const isNameless = ({ id, username, email }: Account): boolean => (id ?? username ?? email) === undefined;
  return change.patchSets.filter(({ uploader }) => isSelf(uploader) || isNameless(uploader));
}
