import type { RuleInfo } from '../rule.ts';
import { copyright } from './copyright.ts';
import { tests } from './tests.ts';

export const commitRules: readonly RuleInfo[] = [copyright, tests];
