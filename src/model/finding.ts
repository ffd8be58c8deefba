import type { UnreadRemarks } from './remark.ts';

export type Severity = 'error' | 'warning' | 'note';
export type Level = Severity | 'off';
export type Profile = 'go' | 'generic';

export const GROUPS = ['cla', 'account', 'issue', 'message', 'commit', 'bench', 'comment', 'go', 'build'] as const;
export type Group = (typeof GROUPS)[number];

/** Replaces `text.slice(start, end)` in the message or the file. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** What a rule reports. The engine adds the rule id, the severity and the commit. */
export interface Problem {
  /** What is wrong and why, in one sentence. */
  message: string;
  /** The fix. May span lines. */
  hint: string;
  /** Absent for a problem in the commit message. */
  path?: string;
  /** Lines and columns count from 1. */
  line?: number;
  column?: number;
  /** Other lines that make up the mistake: a change to any of them, or to `line`, is answerable for it. */
  causes?: number[];
  /** The names that a compiler's error would mention, if this is its cause. */
  explains?: string[];
  /** The offending line. */
  excerpt?: string;
  suggestion?: string;
  /** True when `--fix` mends it. Implied by `edits` that are not unsafe. */
  fixable?: boolean;
  /** Applied all together, or not at all. */
  edits?: TextEdit[];
  /** A fix that puts a stored blob in the place of the whole file. Mode '0' deletes it. */
  replacement?: { mode: string; blob: string };
  /** The edits may change what the code does, so a person should read them. */
  unsafe?: boolean;
  /** For a milder case of the rule: the finding is at most this severe. */
  atMost?: Severity;
}

export interface Finding extends Omit<Problem, 'atMost'> {
  rule: string;
  severity: Severity;
  commit?: string;
  fixable: boolean;
  /** For a finding on a subject: the line as all the fixes together leave it. */
  mendedLine?: string;
}

export type CheckStatus = 'passed' | 'failed' | 'warned' | 'skipped' | 'unknown';

export interface CheckResult {
  id: Group;
  status: CheckStatus;
  /** Skipped because of a flag, a setting or the subject, which is no news to the user. */
  byChoice?: boolean;
  reason?: string;
}

export interface Report {
  checks: CheckResult[];
  findings: Finding[];
  remarks?: UnreadRemarks[];
}

/** Whether `--fix --unsafe` would apply it. */
export function isRewrite({ unsafe, edits }: Finding): boolean {
  return unsafe === true && edits !== undefined;
}
