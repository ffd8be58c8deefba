import { type Explanation, errorCode, GcrError } from '../model/errors.ts';

/** 'unreachable' and 'certificate' strike before anything is sent. Only 'dropped' is worth trying again. */
export type NetworkFault = 'unreachable' | 'certificate' | 'dropped' | 'timeout' | 'unusable';

export const CHECK_NETWORK = "Check your connection, then run the command again. 'gcr doctor' tests the way there.";

/** A request that got no usable reply. */
export class NetworkError extends GcrError {
  constructor(
    what: string,
    readonly fault: NetworkFault,
    /** False only when the server cannot have acted on the request. */
    readonly mayHaveArrived: boolean,
    explanation: Explanation = {},
  ) {
    super(what, { next: CHECK_NETWORK, ...explanation });
  }
}

const UNREACHABLE: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'no such host is known',
  EAI_AGAIN: 'the name could not be looked up',
  ENETUNREACH: 'the network is unreachable',
  EHOSTUNREACH: 'the host is unreachable',
};

/** Puts an error of Node's into words. `peer` is the host, and the proxy if there is one. */
export function explainSocketError(error: Error, peer: string, connected: boolean): NetworkError {
  const code = errorCode(error) ?? '';
  if (/CERT|UNABLE_TO_|SELF_SIGNED/.test(code)) {
    return new NetworkError(`the certificate of ${peer} is not trusted`, 'certificate', false, {
      why: error.message,
      next: "If the server has its own authority, name it with 'git config http.sslCAInfo FILE'.",
    });
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new NetworkError(`${peer} broke off the connection`, 'dropped', connected);
  }
  if (code.startsWith('HPE_')) return new NetworkError(`${peer} does not answer in HTTP`, 'unusable', true);
  const why = UNREACHABLE[code] ?? (code === 'EPROTO' ? 'the TLS handshake failed' : error.message || code);
  return new NetworkError(`cannot reach ${peer}`, 'unreachable', connected, { why });
}
