import type { Transport } from '../net/transport.ts';
import type { Runtime } from '../system/runtime.ts';
import { GitHubClient, notGitHub } from './client.ts';

const DEADLINE_MS = 4000;

export interface Quota {
  remaining: number;
  limit: number;
  resetsAt: Date;
  signedIn: boolean;
  /** Where a token came from that GitHub turned down. The figures are then those without a token. */
  rejectedToken?: string;
}

/** How many requests are left this hour. Asking costs none. */
export async function readQuota(runtime: Runtime, transport: Transport): Promise<Quota> {
  const client = await GitHubClient.open(runtime, transport, Date.now() + DEADLINE_MS);
  const { data } = await client.get((github) => github.rateLimit.get());
  const core = data?.resources?.core;
  if (typeof core?.remaining !== 'number') throw notGitHub();
  const { signedIn, rejectedToken } = client;
  return {
    remaining: core.remaining,
    limit: core.limit,
    resetsAt: new Date(core.reset * 1000),
    signedIn,
    rejectedToken,
  };
}
