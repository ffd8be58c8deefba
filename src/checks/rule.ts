import type { Group, Level, Problem, Profile } from '../model/finding.ts';

/** What `gcr explain` and the rule reference say of a rule. */
export interface RuleInfo {
  id: `${Group}/${string}`;
  levels: Record<Profile, Level>;
  /** One short line for the list of rules. */
  summary: string;
  reason: string;
  /** A test runs both: the rule fires on `bad` and not on `good`. */
  bad: string;
  good: string;
  /** The URL of the guideline behind it. */
  guideline: string;
}

/** A pure function from facts to problems. */
export interface Rule<Facts> extends RuleInfo {
  check(facts: Facts): Problem[];
}

export function groupOf(ruleId: string): Group {
  return ruleId.slice(0, ruleId.indexOf('/')) as Group;
}
