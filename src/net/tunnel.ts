import type { Agent } from 'node:http';
import { unescape as percentDecoded } from 'node:querystring';
import { IDLE_MS } from './spare-connections.ts';

/** A way through a proxy to HTTPS servers. It serves one request at a time, and keeps its connection for the next. */
export interface Tunnel {
  agent: Agent;
  controller: AbortController;
}

const idle = new Map<string, Tunnel[]>();

export function proxyHeaders({ username, password }: URL): Record<string, string> {
  const login = Buffer.from(`${percentDecoded(username)}:${percentDecoded(password)}`).toString('base64');
  return username ? { 'proxy-authorization': `Basic ${login}` } : {};
}

async function dig(proxy: URL): Promise<Tunnel> {
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  const controller = new AbortController();
  const options = { headers: proxyHeaders(proxy), signal: controller.signal, keepAlive: true, timeout: IDLE_MS };
  return { agent: new HttpsProxyAgent(proxy.origin, options), controller };
}

export async function withTunnel<T>(proxy: URL, use: (tunnel: Tunnel) => Promise<T>): Promise<T> {
  const tunnel = idle.get(proxy.href)?.pop() ?? (await dig(proxy));
  try {
    const outcome = await use(tunnel);
    idle.set(proxy.href, [...(idle.get(proxy.href) ?? []), tunnel]);
    return outcome;
  } catch (error) {
    // Ending the request does not end a CONNECT that the proxy has left unanswered.
    tunnel.controller.abort();
    throw error;
  }
}
