import { type Explanation, GcrError } from '../model/errors.ts';

/** Gerrit wants to know who is asking. `rejected` is true when credentials were sent and turned down. */
export class SignInError extends GcrError {
  constructor(
    what: string,
    readonly rejected: boolean,
    explanation: Explanation,
  ) {
    super(what, explanation);
  }
}

/** The user's credentials are good, but they have never signed in to this Gerrit. */
export class NoAccountError extends GcrError {}

/** The remote, or whatever answers in its place, is not a Gerrit. */
export class NotGerritError extends GcrError {}

/** A REST call that got an error status. `text` is the server's own reason, in full. */
export class RestError extends GcrError {
  constructor(
    what: string,
    readonly status: number,
    readonly text: string,
    explanation: Explanation,
  ) {
    super(what, explanation);
  }
}

/** For `catch`: turns these statuses into undefined and throws anything else on. */
export function absentOn(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof RestError && statuses.includes(error.status)) return undefined;
    throw error;
  };
}

/** The push broke off, and the server may or may not have taken it. */
export class LostReply extends GcrError {}

/** The server has seen this commit before. */
export class NothingNew extends GcrError {}
