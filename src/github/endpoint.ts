import { GcrError } from '../model/errors.ts';
import { runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';

const PUBLIC_API = 'https://api.github.com';
const GH_TIMEOUT_MS = 1500;

export interface Token {
  value: string;
  /** Where it came from, fit to print. */
  source: string;
}

/** With no slash at the end. Only the environment can move it, never a file in the repository. */
export function apiUrlOf({ env }: Runtime): string {
  const text = env.GITHUB_API_URL?.trim() || PUBLIC_API;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return `${url.origin}${url.pathname.replace(/\/$/, '')}`;
  throw new GcrError('GITHUB_API_URL is not an http or https URL', { next: `Unset it to use ${PUBLIC_API}.` });
}

/** Names the host, so that gh never hands out one server's token for another. A local relay stands for gh's default. */
function hostFlags(apiUrl: string): string[] {
  const { hostname } = new URL(apiUrl);
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
  return isLocal ? [] : [`--hostname=${hostname.replace(/^api\./, '')}`];
}

async function askGh(runtime: Runtime): Promise<string | undefined> {
  const args = ['auth', 'token', ...hostFlags(apiUrlOf(runtime))];
  try {
    const { status, stdout } = await runProcess(runtime, 'gh', args, { unattended: true, timeoutMs: GH_TIMEOUT_MS });
    return status === 0 ? stdout.toString() : undefined;
  } catch (error) {
    if (error instanceof GcrError && error.kind !== 'interrupted') return undefined;
    throw error;
  }
}

function asToken(text: string | undefined, source: string): Token | undefined {
  const value = text?.trim() ?? '';
  return /^[!-~]+$/.test(value) ? { value, source } : undefined;
}

export async function findToken(runtime: Runtime): Promise<Token | undefined> {
  return (
    asToken(runtime.env.GH_TOKEN, 'GH_TOKEN') ??
    asToken(runtime.env.GITHUB_TOKEN, 'GITHUB_TOKEN') ??
    asToken(await askGh(runtime), "'gh auth token'")
  );
}
