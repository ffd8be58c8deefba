import { isIP } from 'node:net';

export interface Cookie {
  /** Lower case, with no leading dot. */
  domain: string;
  subdomains: boolean;
  path: string;
  secure: boolean;
  /** Seconds since 1970; 0 never expires. */
  expires: number;
  name: string;
  value: string;
}

/** Reads the Netscape format that `http.cookieFile` names. Lines that are not cookies are passed over. */
export function parseCookieFile(text: string): Cookie[] {
  return text.split('\n').flatMap((raw) => {
    const line = raw.trimStart().replace(/^#HttpOnly_/, '');
    const [domain = '', subdomains, path = '', secure, expires, name, value = '', extra] = line.split('\t');
    if (line.startsWith('#') || !name || extra || !/^[ -~]+$/.test(name + value)) return [];
    return {
      domain: domain.replace(/^\./, '').toLowerCase(),
      subdomains: subdomains?.toUpperCase() === 'TRUE',
      path,
      secure: secure?.toUpperCase() === 'TRUE',
      expires: Number(expires),
      name,
      value: value.trim(),
    };
  });
}

export function isExpired({ expires }: Cookie, nowMs = Date.now()): boolean {
  return expires !== 0 && !(expires * 1000 > nowMs);
}

function isMeantFor({ domain, subdomains, path, secure }: Cookie, url: URL): boolean {
  const { hostname, host, pathname, protocol } = url;
  // git-codereview wants the port in the domain, so its users' files have it.
  const onHost =
    domain === hostname || domain === host || (subdomains && !isIP(hostname) && hostname.endsWith(`.${domain}`));
  const confidential = protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
  return onHost && (confidential || !secure) && `${pathname}/`.startsWith(`${path.replace(/\/$/, '')}/`);
}

/** One cookie of each name: a live one before an expired one, then the closest domain, then the last in the file. */
export function cookiesFor(cookies: Cookie[], url: URL): Cookie[] {
  const worstFirst = cookies
    .filter((cookie) => isMeantFor(cookie, url))
    .sort((a, b) => Number(isExpired(b)) - Number(isExpired(a)) || a.domain.length - b.domain.length);
  return [...new Map(worstFirst.map((cookie) => [cookie.name, cookie])).values()];
}
