export interface RemoteUrl {
  scheme: 'http' | 'https' | 'ssh' | 'other';
  /** Lower case; an IPv6 address keeps its brackets. Empty for a local path. */
  host: string;
  port?: number;
  user?: string;
  password?: string;
  /** Decoded, with no slash at either end and no `.git`. */
  path: string;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function barePath(path: string): string {
  return path
    .split('/')
    .filter(Boolean)
    .join('/')
    .replace(/\/?\.git$/, '');
}

const SCHEMES: Record<string, RemoteUrl['scheme']> = {
  'http:': 'http',
  'https:': 'https',
  'ssh:': 'ssh',
  'git+ssh:': 'ssh',
  'ssh+git:': 'ssh',
};

/** Whether git hands this URL to a remote helper that is not its own. */
export function needsRemoteHelper(text: string): boolean {
  return /^(?!(?:https?|ssh|git\+ssh|ssh\+git|git|file):\/\/)[a-z][a-z0-9+.-]*:(?::|\/\/)/i.test(text);
}

/** The plain URL that a remote helper's stands for, where that is known: sso://go/net is on go.googlesource.com. */
export function plainUrl(text: string): string {
  return text
    .replace(/^(?:persistent-|[a-z][a-z0-9+.-]*::)(?=https?:\/\/)/i, '')
    .replace(
      /^(?:sso|rpc):\/\/([\w-]+)(?:\.googlesource\.com|\.git\.corp\.google\.com)?(?=\/|$)/i,
      'https://$1.googlesource.com',
    );
}

/** Reads any spelling of a remote that git accepts. Never throws. */
export function parseRemoteUrl(spelled: string): RemoteUrl {
  const text = plainUrl(spelled);
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(text) && URL.canParse(text)) {
    const url = new URL(text);
    return {
      scheme: SCHEMES[url.protocol] ?? 'other',
      host: url.hostname.toLowerCase(),
      port: url.port ? Number(url.port) : undefined,
      user: decoded(url.username) || undefined,
      password: decoded(url.password) || undefined,
      path: barePath(decoded(url.pathname)),
    };
  }
  // A host has two letters or more, since C:/x is a Windows path.
  const [, user, host, path = ''] = /^(?:([^@/:]+)@)?(\[[^\]/]+\]|[^@/:\\]{2,}):(?!:|\/\/)(.*)$/.exec(text) ?? [];
  if (host) return { scheme: 'ssh', host: host.toLowerCase(), user, path: barePath(path) };
  return { scheme: 'other', host: '', path: barePath(text) };
}

export function isHttp(url: RemoteUrl): boolean {
  return url.scheme === 'http' || url.scheme === 'https';
}

export function isGoogleSource(url: RemoteUrl): boolean {
  return url.host.endsWith('.googlesource.com');
}

/** On googlesource.com, NAME and NAME-review are one server. */
export function siteOf({ host }: Pick<RemoteUrl, 'host'>): string {
  return host.replace(/-review(?=\.googlesource\.com$)/, '');
}

/** The URL without its password or token, fit to print. */
export function printableUrl(text: string): string {
  return text.replace(/^((?:[\w+.-]+(?:-|::))?https?:\/\/)[^/]*@/i, '$1');
}
