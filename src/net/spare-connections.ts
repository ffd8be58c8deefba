// Connecting takes longer than the local work that comes before a first request, so the two are done side by side.
import type { Agent } from 'node:http';
import { connect, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { bareHost } from './proxy.ts';

/** As long as Node's own agent keeps a connection. */
export const IDLE_MS = 5000;

/** By host and port. A spare that could not be opened is undefined. */
const spares = new Map<string, Promise<Socket | undefined>[]>();
const agents = new Map<string, Agent>();

/** Opens a TCP connection for a later request to take. Returns a function that hangs up unless it is in use. */
export function openSpare(url: URL): () => void {
  const [host, port] = [bareHost(url), Number(url.port || (url.protocol === 'https:' ? 443 : 80))];
  const socket = connect({ host, port, noDelay: true });
  const opening = new Promise<Socket | undefined>((resolve) => {
    socket.once('connect', () => resolve(socket));
    socket.once('close', () => resolve(undefined));
    // The request then connects for itself, and reports what is wrong.
    socket.on('error', () => {});
  });
  const waiting = spares.get(`${host}:${port}`) ?? [];
  spares.set(`${host}:${port}`, waiting);
  waiting.push(opening);
  return () => {
    if (socket.connecting || waiting.includes(opening)) socket.destroy();
  };
}

type Connect = Agent['createConnection'];

function takingSpares(connectAnew: Connect, isSecure: boolean): Connect {
  return (options, done) => {
    const spare = spares.get(`${options.host}:${options.port}`)?.shift();
    if (!spare || !done) return connectAnew(options, done);
    const use = (socket: Socket | undefined): ReturnType<Connect> => {
      if (!socket?.writable) return connectAnew(options);
      return isSecure ? connectAnew(Object.assign({ socket }, options)) : socket;
    };
    // With an error, Node takes no stream, whatever its types say.
    spare.then(use).then((stream) => done(null, stream as Duplex), done as (error: Error) => void);
    return undefined;
  };
}

/** An agent that takes spare connections first, and keeps each connection for the next request. */
export function agentFor(protocol: string, AgentClass: typeof Agent): Agent {
  const known = agents.get(protocol);
  if (known) return known;
  const agent = new AgentClass({ keepAlive: true, timeout: IDLE_MS });
  agent.createConnection = takingSpares(agent.createConnection.bind(agent), protocol === 'https:');
  agents.set(protocol, agent);
  return agent;
}
