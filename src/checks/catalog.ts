import { GROUPS, type Group } from '../model/finding.ts';
import type { Rule } from './rule.ts';

const LISTS: Record<Group, () => Promise<{ rules: readonly Rule[] }>> = {
  cla: () => import('./cla/rules.ts'),
  account: () => import('./account/rules.ts'),
  issue: () => import('./issue/rules.ts'),
  message: () => import('./message/rules.ts'),
  commit: () => import('./commit/rules.ts'),
  bench: () => import('./bench/rules.ts'),
  comment: () => import('./comment/rules.ts'),
  build: () => import('./build/rules.ts'),
  go: () => import('./go/rules.ts'),
};

/** The rules that `gcr explain` lists and `gcr check` runs. */
export async function loadRules(groups: readonly Group[] = GROUPS): Promise<Rule[]> {
  const lists = await Promise.all(groups.map((group) => LISTS[group]()));
  return lists.flatMap(({ rules }) => rules);
}
