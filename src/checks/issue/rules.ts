import type { RuleInfo } from '../rule.ts';

export const issueRules: readonly RuleInfo[] = [];
