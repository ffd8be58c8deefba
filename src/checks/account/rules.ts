import type { Rule } from '../rule.ts';
import { email } from './rules/email.ts';

export const rules: readonly Rule[] = [email];
