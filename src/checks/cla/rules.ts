import type { Rule } from '../rule.ts';
import { signed } from './rules/signed.ts';

export const rules: readonly Rule[] = [signed];
