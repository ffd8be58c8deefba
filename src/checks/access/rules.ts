import type { RuleInfo } from '../rule.ts';

export const accessRules: readonly RuleInfo[] = [];
