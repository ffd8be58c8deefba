import type { CallOptions } from './server.ts';

const USUAL_MS = 30_000;

/** One allowance of time, shared by all the steps of a call. Passing it on as CallOptions passes what is left. */
export class Deadline implements CallOptions {
  /** Shared with the Deadline that this one was made from. */
  private readonly end: { at: number };

  constructor(options: CallOptions = {}) {
    this.end = options instanceof Deadline ? options.end : { at: Date.now() + (options.deadlineMs ?? USUAL_MS) };
  }

  /** Waits for something that is not the server's doing, such as a person signing in, without counting the time. */
  async excluding<T>(wait: Promise<T>): Promise<T> {
    const left = this.deadlineMs;
    return wait.finally(() => {
      this.end.at = Math.max(this.end.at, Date.now() + left);
    });
  }

  get deadlineMs(): number {
    return Math.max(this.end.at - Date.now(), 1);
  }
}

/** Does the work once and shares the result. A failure is forgotten, since the next caller may have more time. */
export function once<T>(work: (deadline: Deadline) => Promise<T>): (deadline: Deadline) => Promise<T> {
  let pending: Promise<T> | undefined;
  return (deadline) => {
    pending ??= work(deadline).catch((error) => {
      pending = undefined;
      throw error;
    });
    return pending;
  };
}
