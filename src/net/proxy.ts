import { BlockList, isIP } from 'node:net';
import { GcrError } from '../model/errors.ts';
import type { Environment } from '../system/runtime.ts';

const CURL_PROXY_PORT = '1080';

export function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

function inNetwork(entry: string, address: string): boolean {
  const [network = '', bits] = entry.split('/');
  const version = isIP(address);
  const width = version === 4 ? 32 : 128;
  const prefix = Number(bits ?? width);
  if (isIP(network) !== version || !Number.isInteger(prefix) || prefix < 0 || prefix > width) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, prefix, family);
  return list.check(address, family);
}

/** Reads no_proxy as curl does, and so git: a name covers its subdomains, and an address may be a network. */
export function bypassesProxy(noProxy: string, host: string): boolean {
  if (noProxy.trim() === '*') return true;
  const entries = noProxy.toLowerCase().split(/[\s,]+/);
  if (isIP(host)) return entries.some((entry) => inNetwork(entry.replace(/^\[|\]$/g, ''), host));
  const dotted = `.${host.replace(/\.$/, '')}`;
  return entries.some((entry) => entry !== '' && dotted.endsWith(`.${entry.replace(/^\.|\.$/g, '')}`));
}

/** The proxy that git would use for `url`. `configured` is git's own setting, where empty means none. */
export function proxyFor(url: URL, configured: string | undefined, env: Environment): URL | undefined {
  // Upper-case HTTP_PROXY is left out, as in curl: a web server sets it from a request's header.
  const forScheme = url.protocol === 'https:' ? (env.https_proxy ?? env.HTTPS_PROXY) : env.http_proxy;
  const named = configured ?? forScheme ?? env.all_proxy ?? env.ALL_PROXY;
  if (!named || bypassesProxy(env.no_proxy ?? env.NO_PROXY ?? '', bareHost(url))) return undefined;
  const spelled = named.includes('://') ? named : `http://${named}`;
  if (!/^https?:/i.test(spelled) || !URL.canParse(spelled)) {
    throw new GcrError(`gcr cannot use the proxy that is set for ${url.host}`, {
      why: /^socks/i.test(spelled) ? 'It is a SOCKS proxy, and gcr speaks only to HTTP proxies.' : 'It is not a URL.',
      next: 'Set http.proxy or https_proxy to http://HOST:PORT, or add the host to no_proxy.',
    });
  }
  const proxy = new URL(spelled);
  if (proxy.protocol === 'http:' && !/:\d+\/?$/.test(spelled)) proxy.port = CURL_PROXY_PORT;
  return proxy;
}
