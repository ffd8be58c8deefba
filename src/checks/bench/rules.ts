import type { RuleInfo } from '../rule.ts';

export const benchRules: readonly RuleInfo[] = [];
