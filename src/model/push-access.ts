export interface Agreement {
  name: string;
  /** Its text. */
  url?: string;
  /** False for one that somebody else enters you in, as a company does. */
  selfService: boolean;
}

/** What Gerrit says when asked whether this user may push to this project. */
export type PushAccess =
  /** Also where no agreement is needed. */
  | { state: 'passed' }
  /** `account` is in Gerrit's words: "Ann Author <ann@example.com>". Any one of `agreements` may do. */
  | { state: 'unsigned'; account: string; agreements: Agreement[]; signUrl: string | undefined }
  /** For another reason, which says nothing about the agreement. */
  | { state: 'refused'; reason: string }
  | { state: 'unknown'; reason: string };

export type Unsigned = Extract<PushAccess, { state: 'unsigned' }>;

export function describeUnsigned({ account, agreements }: Unsigned): string {
  const names = agreements.map(({ name }) => name).join(' or ');
  return `${account} has not signed the contributor agreement${names && ` (${names})`}`;
}

export function howToSign({ agreements, signUrl }: Unsigned): string {
  const byOthers = agreements.filter(({ selfService }) => !selfService).map(({ name }) => name);
  const ask = `ask whoever signed the ${byOthers.join(' or ')} agreement for your employer to add your account`;
  if (byOthers.length > 0 && byOthers.length === agreements.length) return `See ${signUrl ?? 'Gerrit'} and ${ask}.`;
  const sign = `Read and sign it, with that account, ${signUrl ? `at ${signUrl}` : "under Gerrit's settings"}`;
  return byOthers.length > 0 ? `${sign}\nOr ${ask}.` : sign;
}

export const HOW_TO_GET_ACCESS =
  "Check the project's name in 'git remote -v', then ask its owners for the right to push.";
