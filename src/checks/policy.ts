import type { Settings } from '../config/settings.ts';
import { GcrError, usageError } from '../model/errors.ts';
import { type Finding, GROUPS, type Group, type Level, type Problem, type Profile } from '../model/finding.ts';
import { nearest } from '../model/spelling.ts';
import { groupOf, type Rule, type RuleInfo } from './rule.ts';

const LEVELS = ['off', 'note', 'warning', 'error'] as const;

/** The level of each rule in this run. Plain data, so that it can cross to a worker thread. */
export type Policy = Readonly<Record<string, Level>>;

export interface Selection {
  only?: string[];
  skip?: string[];
}

export function didYouMean(typed: string, rules: readonly RuleInfo[]): string {
  const ids = rules.map((rule) => rule.id);
  const guess = nearest(typed, [...GROUPS, ...ids]) ?? ids.find((id) => id.endsWith(`/${typed.split('/').at(-1)}`));
  return `${guess ? `Did you mean ${guess}? ` : ''}Run 'gcr explain' to list the rules.`;
}

function covers(name: string, rule: RuleInfo): boolean {
  return name === rule.id || name === groupOf(rule.id);
}

export function buildPolicy(
  rules: readonly RuleInfo[],
  profile: Profile,
  settings: Settings,
  { only = [], skip = [] }: Selection,
): Policy {
  const isKnown = (name: string): boolean => rules.some((rule) => covers(name, rule));
  for (const name of [...only, ...skip]) {
    if (!isKnown(name)) throw usageError(`there is no rule or group called '${name}'`, didYouMean(name, rules));
  }
  for (const { key, source } of settings.all().filter((setting) => setting.key.startsWith('rule.'))) {
    const name = key.slice('rule.'.length);
    if (!isKnown(name))
      throw new GcrError(`${source}: there is no rule called '${name}'`, { next: didYouMean(name, rules) });
  }
  const levelOf = (rule: RuleInfo): Level => {
    if (skip.some((name) => covers(name, rule))) return 'off';
    if (only.length > 0 && !only.some((name) => covers(name, rule))) return 'off';
    const set = settings.choice(`rule.${rule.id}`, LEVELS) ?? settings.choice(`rule.${groupOf(rule.id)}`, LEVELS);
    return set ?? rule.levels[profile];
  };
  return Object.fromEntries(rules.map((rule) => [rule.id, levelOf(rule)]));
}

export function isOn(policy: Policy, ruleId: string): boolean {
  return (policy[ruleId] ?? 'off') !== 'off';
}

export function isGroupOn(policy: Policy, group: Group): boolean {
  return Object.keys(policy).some((id) => groupOf(id) === group && isOn(policy, id));
}

/** Gives a rule's problems their id and severity. */
export function toFindings(policy: Policy, ruleId: string, problems: Problem[], commit?: string): Finding[] {
  const level = policy[ruleId] ?? 'off';
  if (level === 'off') return [];
  return problems.map(({ atMost, ...problem }) => ({
    rule: ruleId,
    severity: atMost && LEVELS.indexOf(atMost) < LEVELS.indexOf(level) ? atMost : level,
    commit,
    ...problem,
    fixable: problem.fixable ?? problem.edits !== undefined,
  }));
}

export function runRules<Facts>(
  rules: readonly Rule<Facts>[],
  facts: Facts,
  policy: Policy,
  commit?: string,
): Finding[] {
  return rules.flatMap((rule) => (isOn(policy, rule.id) ? toFindings(policy, rule.id, rule.check(facts), commit) : []));
}
