import type { RuleInfo } from '../rule.ts';

export const goRules: readonly RuleInfo[] = [];
