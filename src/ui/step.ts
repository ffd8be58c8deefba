import type { Step } from '../model/step.ts';
import { shellQuote } from '../model/words.ts';
import { style } from './style.ts';

export function describeStep({ whose, awaited, reason }: Step): string {
  const waiting = awaited === 'reviewer' ? "Reviewers' turn: waiting for" : 'Waiting for';
  const lead = { yours: `${style.yellow('Your turn')}:`, reviewers: waiting, nobody: 'Finished:' }[whose];
  return `${lead} ${reason.replace(/\.$/, '')}.`;
}

/** `branch` is that of the change, if it is not the current one. */
export function commandOf({ next, needsBranch }: Step, branch: string | undefined): string | undefined {
  return needsBranch && branch ? `gcr change ${shellQuote(branch)} && ${next}` : next;
}
