import type { AccountInfo } from '@gerritcodereview/typescript-api/rest-api';
import type { Account } from '../model/change.ts';
import { accountOf } from './rest-changes.ts';
import type { CallOptions, GerritRest } from './server.ts';

/** `name` is "self", or whatever Gerrit takes for a reviewer: a user name, an address, or a unique prefix. */
export async function readAccount(rest: GerritRest, name: string, options?: CallOptions): Promise<Account> {
  return accountOf(await rest.get<AccountInfo>(`/accounts/${encodeURIComponent(name)}`, options));
}

export async function suggestAccounts(rest: GerritRest, name: string): Promise<Account[]> {
  return (await rest.get<AccountInfo[]>(`/accounts/?suggest&n=10&q=${encodeURIComponent(name)}`)).map(accountOf);
}

export function readGroup(rest: GerritRest, name: string): Promise<{ id?: string }> {
  return rest.get(`/groups/${encodeURIComponent(name)}`);
}
