import { groupOf, type Rule } from '../checks/rule.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

/** The rules by group. A summary that does not fit beside its id is folded below itself. */
export function renderRuleList(rules: readonly Rule[], width: number): string {
  const indent = ' '.repeat(Math.max(...rules.map(({ id }) => id.length)) + 2);
  const rows = rules.map(({ id, summary }, at) => {
    const startsGroup = at > 0 && groupOf(rules[at - 1]?.id ?? id) !== groupOf(id);
    return `${startsGroup ? '\n' : ''}${style.bold(id)}${wrap(summary, width, indent).slice(id.length)}`;
  });
  return `${rows.join('\n')}\n\nRun 'gcr explain RULE' for the reason and examples.`;
}

export function indented(example: string): string {
  return example
    .trimEnd()
    .replace(/\p{Cf}/gu, (hidden) => `<U+${hidden.codePointAt(0)?.toString(16).toUpperCase()}>`)
    .replace(/^(?=.)/gm, '    ');
}

export function renderRule({ id, summary, reason, bad, good, guideline, levels }: Rule, width: number): string {
  return [
    `${style.bold(id)}${wrap(`${id}: ${summary}`, width).slice(id.length)}`,
    wrap(reason, width),
    `${style.red('Bad:')}\n${indented(bad)}`,
    `${style.green('Good:')}\n${indented(good)}`,
    [
      `Guideline: ${guideline}`,
      `Level:     ${levels.go} in the go profile, ${levels.generic} in the generic one`,
      `Setting:   rule.${id}: off|note|warning|error`,
      `           in codereview.cfg, or git config gcr.rule.${id.replace('/', '.')}`,
    ].join('\n'),
  ].join('\n\n');
}
