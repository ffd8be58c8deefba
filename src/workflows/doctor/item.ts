import type { GcrError } from '../../model/errors.ts';
import type { CheckStatus } from '../../model/finding.ts';

export type DiagnosisId =
  | 'git'
  | 'identity'
  | 'remote'
  | 'credentials'
  | 'account'
  | 'email'
  | 'cla'
  | 'hooks'
  | 'github'
  | 'toolchain'
  | 'go-tools'
  | 'go-env';

/** One line of the checklist. */
export interface Diagnosis {
  id: DiagnosisId;
  status: CheckStatus;
  /** What was found. */
  reason: string;
  /** What to do about it. On a passed item, a tip. */
  fix?: string;
}

const CHECK_REMOTE = "Check the URL in 'git remote -v'; 'gcr setup --remote URL' sets another.";

export function item(id: DiagnosisId, status: CheckStatus, reason: string, fix?: string): Diagnosis {
  return { id, status, reason, fix };
}

export function itemFrom(id: DiagnosisId, status: CheckStatus, { message, why, next }: GcrError): Diagnosis {
  // Advice to run doctor is no use to someone who is reading its output.
  const steps = next
    .map((step) => step.replace(/ ?'gcr doctor' tests.*/, ''))
    .filter((step) => !/gcr doctor/.test(step));
  return item(
    id,
    status,
    why ? `${message}\n${why}` : message,
    steps.join('\n') || (id === 'remote' ? CHECK_REMOTE : undefined),
  );
}
