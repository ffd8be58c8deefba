import { resolve } from 'node:path';
import type { GitConfig } from '../model/git-config.ts';
import type { Runtime } from '../system/runtime.ts';

function hostMatches(pattern: string, host: string): boolean {
  const [wanted, actual] = [pattern.replaceAll('%2A', '*').split('.'), host.split('.')];
  return wanted.length === actual.length && wanted.every((label, at) => label === '*' || label === actual[at]);
}

/** How closely the URL in `http.<url>.*` fits, ranked as git does: by host, then path, then user. */
function closeness(scope: string, url: URL): number | undefined {
  if (!URL.canParse(scope)) return undefined;
  const pattern = new URL(scope);
  const path = pattern.pathname.replace(/\/$/, '');
  const fits =
    pattern.protocol === url.protocol &&
    pattern.port === url.port &&
    hostMatches(pattern.hostname, url.hostname) &&
    (!pattern.username || pattern.username === url.username) &&
    `${url.pathname}/`.startsWith(`${path}/`);
  return fits ? pattern.hostname.length * 2 ** 24 + path.length * 2 + (pattern.username ? 1 : 0) : undefined;
}

/** The credential helpers that git would ask about `url`, in order. An empty value clears those before it. */
export function credentialHelpersFor(config: GitConfig, url: URL): string[] {
  const applies = (scope: string): boolean =>
    scope === '' ||
    `${url.host}${url.pathname}/`.startsWith(`${scope.replace(/\/$/, '')}/`) ||
    scope === `${url.protocol}//` ||
    closeness(scope, url) !== undefined;
  const helpers = config.entries.flatMap(([key, value]) => {
    const match = /^credential\.(?:(.*)\.)?helper$/s.exec(key);
    return match && applies(match[1] ?? '') ? [value] : [];
  });
  return helpers.slice(helpers.lastIndexOf('') + 1);
}

/** git's `http.*` settings as they apply to one URL. Variable names are lower case. */
export class HttpSettings {
  constructor(
    private readonly runtime: Runtime,
    private readonly config: GitConfig,
    private readonly url: URL,
  ) {}

  /** The values that git acts on, in order. It passes over one that fits less closely than an earlier one. */
  all(variable: string): string[] {
    const values: string[] = [];
    let best = 0;
    for (const [key, value] of this.config.entries) {
      if (!key.startsWith('http.') || !key.endsWith(`.${variable}`)) continue;
      const scope = key.slice('http.'.length, -variable.length - 1);
      const rank = scope ? closeness(scope, this.url) : 0;
      if (rank === undefined || rank < best) continue;
      best = rank;
      values.push(value);
    }
    return values;
  }

  get(variable: string): string | undefined {
    return this.all(variable).at(-1);
  }

  /** A setting that names a file. The environment variable, where git has one, wins. */
  path(variable: string, override?: string): string | undefined {
    const { env, home, cwd } = this.runtime;
    const value = (override && env[override]) || this.get(variable);
    return value ? resolve(cwd, value.startsWith('~/') ? home + value.slice(1) : value) : undefined;
  }

  /** `http.extraHeader`, with lower-case names. An empty value clears those before it. */
  extraHeaders(): Record<string, string> {
    const lines = this.all('extraheader');
    const pairs = lines.slice(lines.lastIndexOf('') + 1).flatMap((line) => {
      const colon = line.indexOf(':');
      return colon > 0 ? [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]] : [];
    });
    return Object.fromEntries(pairs);
  }
}
