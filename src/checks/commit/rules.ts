import type { Rule } from '../rule.ts';
import { copyright } from './rules/copyright.ts';
import { copyrightYear } from './rules/copyright-year.ts';
import { tests } from './rules/tests.ts';

export const rules: readonly Rule[] = [copyright, copyrightYear, tests];
