import { errorCode, type FailureKind, GcrError } from '../model/errors.ts';
import { style } from './style.ts';
import type { Terminal } from './terminal.ts';
import { wrap } from './wrap.ts';

const STATUS: Record<FailureKind, number> = { failed: 1, usage: 2, interrupted: 130 };

function explained(error: unknown): GcrError {
  if (error instanceof GcrError) return error;
  const why = error instanceof Error ? error.message : String(error);
  if (/^E[A-Z]+$/.test(errorCode(error) ?? '')) {
    return new GcrError('the system refused an operation', { why, next: 'Mend that, then run the command again.' });
  }
  return new GcrError('gcr hit a bug of its own', {
    why,
    next: "Run 'gcr pending -l' to see where things stand. Please report this, with the output of the command under GCR_DEBUG=1.",
  });
}

/** The one place where a failure is printed: what happened, why, and what to do next. Returns the exit status. */
export function printFailure(terminal: Terminal, thrown: unknown): number {
  const error = terminal.host.signal.aborted ? new GcrError('interrupted', { kind: 'interrupted' }) : explained(thrown);
  const { width } = terminal;
  const lines = [wrap(`error: ${error.message}`, width).replace('error:', style.red)];
  if (error.why) lines.push(wrap(error.why, width, '  '));
  for (const [at, step] of error.next.entries()) {
    lines.push(`${at === 0 ? style.cyan('next:') : '     '} ${wrap(step, width, '      ').trimStart()}`);
  }
  if (terminal.host.env.GCR_DEBUG && thrown instanceof Error) lines.push(thrown.stack ?? '');
  terminal.comment(lines.join('\n'));
  return STATUS[error.kind];
}
