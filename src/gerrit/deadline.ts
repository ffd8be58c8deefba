import type { CallOptions } from './server.ts';

const USUAL_MS = 30_000;

/** One allowance of time, shared by all the steps of a call. Passing it on as CallOptions passes what is left. */
export class Deadline implements CallOptions {
  private readonly endsAt: number;

  constructor({ deadlineMs = USUAL_MS }: CallOptions = {}) {
    this.endsAt = Date.now() + deadlineMs;
  }

  get deadlineMs(): number {
    return Math.max(this.endsAt - Date.now(), 1);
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
