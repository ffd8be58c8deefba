import { serverMessage } from '../model/server-message.ts';
import type { HttpResponse } from '../net/transport.ts';
import { loginPage } from './address.ts';
import { NoAccountError, NotGerritError, RestError } from './errors.ts';

const JSON_GUARD = ")]}'";
const LONGEST_REASON = 2000;

function isPage({ headers, body }: HttpResponse): boolean {
  return /html/i.test(headers['content-type'] ?? '') || body.toString('utf8', 0, 100).trimStart().startsWith('<');
}

export function hasJsonGuard({ body }: HttpResponse): boolean {
  return body.toString('latin1', 0, JSON_GUARD.length) === JSON_GUARD;
}

/** The server's own words: plain text as it is, and of a web page the text between the tags. */
export function reasonIn(reply: HttpResponse): string {
  const text = reply.body.toString('utf8', hasJsonGuard(reply) ? JSON_GUARD.length : 0, 64 * 1024);
  if (!isPage(reply)) return serverMessage(text).trim();
  const pieces = text.split('<').filter((piece) => !/^(?:style|script)\b/i.test(piece));
  const words = pieces.map((piece) => piece.slice(piece.indexOf('>') + 1)).join(' ');
  return words.replace(/\s+/g, ' ').trim().slice(0, 300);
}

export function notGerrit(webUrl: string, reply: HttpResponse): NotGerritError {
  const [asked, answered] = [new URL(webUrl), new URL(reply.url)];
  const sender = asked.origin === answered.origin ? 'It' : `It redirected to ${answered.host}, which`;
  const sent = isPage(reply) && reply.status < 300 ? 'a web page, perhaps a login page' : `HTTP ${reply.status}`;
  return new NotGerritError(`${asked.host} did not answer as Gerrit does`, {
    why: `${sender} sent ${reply.status === 200 && !isPage(reply) ? 'something else' : sent}.`,
    next: [
      'If a network or company login is in the way, sign in there and run the command again.',
      "If Gerrit is elsewhere, run 'git config gcr.gerrit URL' with the address of its pages.",
    ],
  });
}

/** For credentials that were not turned down, yet name nobody. googlesource.com answers those with 400. */
export function noAccount(webUrl: string, reply: HttpResponse): NoAccountError {
  return new NoAccountError(`you have no account on ${new URL(webUrl).host} yet`, {
    why: `It did not turn your credentials down, but answered HTTP ${reply.status}: ${reasonIn(reply).slice(0, 300) || 'Bad Request'}`,
    next: `Sign in once at ${loginPage(webUrl)} in your browser, then run the command again.`,
  });
}

export function refusal(webUrl: string, reply: HttpResponse): RestError {
  const { status, headers } = reply;
  const { host } = new URL(webUrl);
  const text = reasonIn(reply);
  const why = text.slice(0, LONGEST_REASON) || undefined;
  if (status === 429 || status >= 500) {
    const wait = /^\d{1,6}$/.test(headers['retry-after'] ?? '') ? `${headers['retry-after']} s` : 'a little';
    const state = status === 429 ? 'is limiting requests' : status === 500 ? 'failed' : 'is unavailable';
    const next = `Wait ${wait}, then run the command again.`;
    return new RestError(`${host} ${state} (HTTP ${status})`, status, text, { why, next });
  }
  const what = status === 404 ? 'has no such thing, or hides it from you' : 'refused the request';
  const next = status === 403 || status === 404 ? "Run 'gcr doctor' to check your account and its access." : [];
  return new RestError(`${host} ${what} (HTTP ${status})`, status, text, { why, next });
}

/** The value in a REST reply. */
export function valueIn<T>(webUrl: string, reply: HttpResponse): T {
  if (reply.status >= 400) throw refusal(webUrl, reply);
  if (reply.status < 300 && hasJsonGuard(reply)) {
    try {
      return JSON.parse(reply.body.toString('utf8', JSON_GUARD.length));
    } catch {
      // Reported below, like any other stranger.
    }
  }
  throw notGerrit(webUrl, reply);
}
