import type { ServerInfo } from '@gerritcodereview/typescript-api/rest-api';
import type { Agreement } from '../model/push-access.ts';
import { isGoogleSource, parseRemoteUrl } from '../model/remote-url.ts';
import type { RestClient } from './rest.ts';
import type { CallOptions } from './server.ts';

const GOOGLE_CLA = 'https://cla.developers.google.com/clas';

/** Reads "No Contributor Agreement on file for user NAME <EMAIL> (id=N)URL". Undefined for any other refusal. */
export function parseAgreementRefusal(reason: string): { account?: string; url?: string } | undefined {
  if (!/Contributor (?:License )?Agreement/i.test(reason)) return undefined;
  const text = reason.slice(0, 2000);
  return { account: / for user ([^\n]{1,300}?) ?\(id=\d+\)/.exec(text)?.[1], url: /https?:\/\/\S+/.exec(text)?.[0] };
}

/** Where people sign. Google's servers keep their agreements on a site of their own. */
export function signingPage(webUrl: string | undefined, namedByServer: string | undefined): string | undefined {
  if (isGoogleSource(parseRemoteUrl(webUrl ?? ''))) return GOOGLE_CLA;
  return namedByServer ?? (webUrl && `${webUrl}settings/#Agreements`);
}

/** The server's agreements. It does not tell which of them a project accepts. */
export async function readAgreements(rest: RestClient, options: CallOptions): Promise<Agreement[]> {
  const info = await rest.get<ServerInfo | null>('/config/server/info', options);
  // Only a signed-in user is told which ones can be signed alone.
  const signedIn = await rest.isSignedIn(options);
  return (info?.auth?.contributor_agreements ?? []).map(({ name, url, auto_verify_group }) => ({
    name,
    url: url && URL.canParse(url, rest.webUrl) ? new URL(url, rest.webUrl).href : undefined,
    selfService: !signedIn || auto_verify_group !== undefined,
  }));
}
