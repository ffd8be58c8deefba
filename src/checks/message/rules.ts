import type { RuleInfo } from '../rule.ts';

export const messageRules: readonly RuleInfo[] = [];
