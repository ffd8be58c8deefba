import type { RuleInfo } from '../rule.ts';
import { email } from './email.ts';
import { signed } from './signed.ts';

export const accessRules: readonly RuleInfo[] = [signed, email];
