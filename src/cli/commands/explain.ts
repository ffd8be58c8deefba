import { loadRules } from '../../checks/catalog.ts';
import { didYouMean } from '../../checks/policy.ts';
import { groupOf } from '../../checks/rule.ts';
import { usageError } from '../../model/errors.ts';
import { renderRule, renderRuleList } from '../../ui/rules.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rule]',
  description:
    "List the rules of 'gcr check', or those of one group. Given a rule, show its reason, a bad and a good " +
    'example, and the guideline behind it.',
  examples: [
    ['gcr explain', 'list every rule'],
    ['gcr explain message', 'list the rules for commit messages'],
    ['gcr explain message/prefix', 'explain one rule'],
  ],
  async run({ args: [typed], terminal }) {
    // A finding shows its rule in brackets, and they are easily copied with it.
    const name = typed
      ?.trim()
      .toLowerCase()
      .replace(/^\[|[\]/]$/g, '');
    const rules = await loadRules();
    const rule = rules.find(({ id }) => id === name);
    const group = rules.filter(({ id }) => name === undefined || groupOf(id) === name);
    if (!rule && group.length === 0) {
      throw usageError(`there is no rule or group called '${typed}'`, didYouMean(name ?? '', rules));
    }
    terminal.print(rule ? renderRule(rule, terminal.width) : renderRuleList(group, terminal.width));
    return 0;
  },
});
