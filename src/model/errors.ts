export type FailureKind = 'failed' | 'usage' | 'interrupted';

export interface Explanation {
  /** The cause, or the detail behind it. May span lines. */
  why?: string;
  /** Ways on, best first. Each is a sentence that names a command. */
  next?: string | string[];
  kind?: FailureKind;
}

/** Every failure that gcr expects. Anything else that reaches the top is a bug. */
export class GcrError extends Error {
  readonly kind: FailureKind;
  readonly why: string | undefined;
  readonly next: string[];

  constructor(what: string, { why, next = [], kind = 'failed' }: Explanation = {}) {
    super(what);
    this.kind = kind;
    this.why = why;
    this.next = [next].flat();
  }
}

export function usageError(what: string, next?: string | string[]): GcrError {
  return new GcrError(what, { kind: 'usage', next });
}

export function interruption(): GcrError {
  return new GcrError('interrupted', { kind: 'interrupted' });
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Why an optional step failed, in one line. Ctrl-C and bugs are thrown on, so that neither passes for an outage. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof GcrError) || error.kind === 'interrupted') throw error;
  const [detail = ''] = error.why?.split('\n') ?? [];
  return detail ? `${error.message} (${detail.replace(/\.$/, '')})` : error.message;
}

/** For `catch`, where an answer would only add detail. Ctrl-C and bugs are thrown on. */
export function ignoreFailure(error: unknown): undefined {
  if (!(error instanceof GcrError) || error.kind === 'interrupted') throw error;
}

/** The outcome of `work`, or the error that stood in its way. Ctrl-C and bugs are thrown on. */
export function orError<T>(work: Promise<T>): Promise<T | GcrError> {
  return work.catch((error) => ignoreFailure(error) ?? error);
}
