import { join } from 'node:path';
import type { GitConfig } from '../model/git-config.ts';
import { LIMITS } from '../model/limits.ts';
import { parseRemoteUrl } from '../model/remote-url.ts';
import { readText } from '../system/files.ts';
import type { Runtime } from '../system/runtime.ts';
import { type Cookie, cookiesFor, isExpired, parseCookieFile } from './cookies.ts';
import { basicAuthorization } from './exchange.ts';
import { HttpSettings } from './http-settings.ts';
import { netrcEntryFor, parseNetrc } from './netrc.ts';
import { bareHost } from './proxy.ts';

export interface Credential {
  /** Where it was found, fit to print: "the cookie in /home/ann/.gitcookies". */
  source: string;
  headers: Record<string, string>;
  /** Tells whoever supplied it that the server took it. */
  approve?(): Promise<void>;
}

export interface StoredCredentials {
  /** In the order in which git tries them. */
  credentials: Credential[];
  /** Cookies and `http.extraHeader`, which git sends with every request. */
  ambient: Record<string, string>;
  /** False when the URL holds a password, after which git looks no further. */
  asksHelper: boolean;
  /** The cookie file, when all that it has for this server has expired. */
  expiredIn: string | undefined;
}

function readSecrets(path: string | undefined): string | undefined {
  return path && readText(path, 16 * LIMITS.settingsBytes, { lenient: true });
}

function netrcCredential({ home, platform }: Runtime, urls: URL[], user: string | undefined): Credential | undefined {
  for (const name of platform === 'win32' ? ['.netrc', '_netrc'] : ['.netrc']) {
    const source = join(home, name);
    const entry = netrcEntryFor(parseNetrc(readSecrets(source) ?? ''), urls.map(bareHost), user);
    if (!entry?.password) continue;
    const authorization = basicAuthorization(entry.login ?? user ?? '', entry.password);
    return { source: `the password in ${source}`, headers: { authorization } };
  }
  return undefined;
}

/** What git has for `gitUrl` without starting a helper. `twins` are other names of the same server. */
export function storedCredentials(
  runtime: Runtime,
  config: GitConfig,
  gitUrl: string,
  twins: string[] = [],
): StoredCredentials {
  const urls = [gitUrl, ...twins].map((url) => new URL(url));
  const settings = urls.map((url) => new HttpSettings(runtime, config, url));
  const cookieFile = settings.map((each) => each.path('cookiefile')).find(Boolean);
  const jar = parseCookieFile(readSecrets(cookieFile) ?? '');
  const matching = urls.map((url) => cookiesFor(jar, url));
  const live: Cookie[] = matching.map((all) => all.filter((one) => !isExpired(one))).find((all) => all[0]) ?? [];

  const ambient = settings[0]?.extraHeaders() ?? {};
  const credentials: Credential[] = [];
  const inHeaders = Object.keys(ambient).some((name) => /^(?:authorization|cookie)$/.test(name));
  if (live.length > 0) {
    const pairs = live.map(({ name, value }) => `${name}=${value}`);
    ambient.cookie = [ambient.cookie ?? [], pairs].flat().join('; ');
    credentials.push({ source: `the cookie in ${cookieFile}`, headers: {} });
  } else if (inHeaders) credentials.push({ source: "git's http.extraHeader", headers: {} });

  const { user, password } = parseRemoteUrl(gitUrl);
  const login = password
    ? {
        source: "the password in the remote's URL",
        headers: { authorization: basicAuthorization(user ?? '', password) },
      }
    : netrcCredential(runtime, urls, user);
  if (login) credentials.push(login);
  const expiredIn = live.length === 0 && matching.flat().length > 0 ? cookieFile : undefined;
  return { credentials, ambient, asksHelper: !password, expiredIn };
}
