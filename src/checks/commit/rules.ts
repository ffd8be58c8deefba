import type { Rule } from '../rule.ts';
import { api } from './rules/api.ts';
import { copyright } from './rules/copyright.ts';
import { copyrightYear } from './rules/copyright-year.ts';
import { fold } from './rules/fold.ts';
import { forgottenFile } from './rules/forgotten-file.ts';
import { generated } from './rules/generated.ts';
import { mailable } from './rules/mailable.ts';
import { tests } from './rules/tests.ts';
import { whitespace } from './rules/whitespace.ts';

export const rules: readonly Rule[] = [
  copyright,
  copyrightYear,
  tests,
  mailable,
  fold,
  forgottenFile,
  generated,
  api,
  whitespace,
];
