import type { Rule } from '../rule.ts';
import { compile } from './rules/compile.ts';
import { generated } from './rules/generated.ts';
import { goVersion } from './rules/go-version.ts';
import { test } from './rules/test.ts';
import { tidy } from './rules/tidy.ts';

export const rules: readonly Rule[] = [compile, goVersion, tidy, test, generated];
