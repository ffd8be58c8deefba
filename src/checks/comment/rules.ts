import type { RuleInfo } from '../rule.ts';

export const commentRules: readonly RuleInfo[] = [];
