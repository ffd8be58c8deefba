import { accessRules } from './access/rules.ts';
import { benchRules } from './bench/rules.ts';
import { commentRules } from './comment/rules.ts';
import { commitRules } from './commit/rules.ts';
import { goRules } from './golang/rules.ts';
import { issueRules } from './issue/rules.ts';
import { messageRules } from './message/rules.ts';
import type { RuleInfo } from './rule.ts';

export const ALL_RULES: readonly RuleInfo[] = [
  ...accessRules,
  ...issueRules,
  ...messageRules,
  ...commitRules,
  ...benchRules,
  ...commentRules,
  ...goRules,
];
