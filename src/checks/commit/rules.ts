import type { RuleInfo } from '../rule.ts';

export const commitRules: readonly RuleInfo[] = [];
