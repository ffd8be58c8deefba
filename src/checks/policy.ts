import type { Settings } from '../config/settings.ts';
import { usageError } from '../model/errors.ts';
import { type Finding, GROUPS, type Level, type Profile, type Severity } from '../model/finding.ts';
import { nearest } from '../model/spelling.ts';
import { loadRules } from './catalog.ts';
import { type FactKind, type Facts, groupOf, type Rule } from './rule.ts';

const LEVELS = ['off', 'note', 'warning', 'error'] as const;

/** The rules that are on in this run, each with its level. */
export type Policy = readonly { rule: Rule; level: Severity }[];

/** Rule ids or groups. */
export interface RuleSelection {
  only?: string[];
  skip?: string[];
}

export function didYouMean(typed: string, rules: readonly Rule[]): string {
  const ids = rules.map((rule) => rule.id);
  const guess = nearest(typed, [...GROUPS, ...ids]) ?? ids.find((id) => id.endsWith(`/${typed.split('/').at(-1)}`));
  return `${guess ? `Did you mean ${guess}? ` : ''}Run 'gcr explain' to list the rules.`;
}

function covers(name: string, rule: Rule): boolean {
  return name === rule.id || name === groupOf(rule.id);
}

export function buildPolicy(
  rules: readonly Rule[],
  profile: Profile,
  settings: Settings,
  { only = [], skip = [] }: RuleSelection,
): Policy {
  const levelOf = (rule: Rule): Level => {
    if (skip.some((name) => covers(name, rule))) return 'off';
    if (only.length > 0 && !only.some((name) => covers(name, rule))) return 'off';
    const set = settings.choice(`rule.${rule.id}`, LEVELS) ?? settings.choice(`rule.${groupOf(rule.id)}`, LEVELS);
    return set ?? (rule.errorWhenSet && settings.value(rule.errorWhenSet) ? 'error' : rule.levels[profile]);
  };
  return rules.flatMap((rule) => {
    const level = levelOf(rule);
    return level === 'off' ? [] : { rule, level };
  });
}

/** Under `only`, a group that nothing names is not even loaded. */
export async function loadPolicy(profile: Profile, settings: Settings, selection: RuleSelection): Promise<Policy> {
  const { only = [], skip = [] } = selection;
  const named = [...only, ...skip].map(groupOf);
  const rules = await loadRules(GROUPS.filter((group) => only.length === 0 || named.includes(group)));
  const isKnown = (name: string): boolean => rules.some((rule) => covers(name, rule));
  for (const name of [...only, ...skip]) {
    if (isKnown(name)) continue;
    throw usageError(`there is no rule or group called '${name}'`, didYouMean(name, await loadRules()));
  }
  return buildPolicy(rules, profile, settings, selection);
}

/** A warning for each rule or group that was asked for by name, and is off. */
export function askedForButOff(policy: Policy, { only = [], skip = [] }: RuleSelection): string[] {
  const isSkipped = (name: string): boolean => skip.includes(name) || skip.includes(groupOf(name));
  return only
    .filter((name) => !isSkipped(name) && !policy.some(({ rule }) => covers(name, rule)))
    .map((name) => `${name} is off here. 'git config gcr.rule.${name.replace('/', '.')} warning' turns it on.`);
}

/** A warning for each `rule.` setting that names no rule. It may be meant for a newer gcr, so it is never fatal. */
export async function unknownRuleSettings(settings: Settings): Promise<string[]> {
  const warnings: string[] = [];
  for (const { key, source } of settings.all().filter((setting) => setting.key.startsWith('rule.'))) {
    const name = key.slice('rule.'.length);
    const group = await loadRules(GROUPS.filter((id) => id === groupOf(name)));
    if (group.some((rule) => covers(name, rule))) continue;
    warnings.push(
      `${source}: there is no rule called '${name}', so this is ignored. ${didYouMean(name, await loadRules())}`,
    );
  }
  return warnings;
}

/** Whether facts of this kind are worth gathering. */
export function needs(policy: Policy, kind: FactKind): boolean {
  return policy.some(({ rule }) => rule.reads === kind);
}

/** Runs every rule that is on and reads facts of this kind. */
export function runRules<Kind extends FactKind>(
  policy: Policy,
  kind: Kind,
  facts: Facts[Kind],
  commit?: string,
): Finding[] {
  return policy.flatMap(({ rule, level }) => {
    if (rule.reads !== kind || rule.appliesTo?.(facts) === false) return [];
    return rule.check(facts).map(({ atMost, ...problem }) => ({
      rule: rule.id,
      severity: atMost && LEVELS.indexOf(atMost) < LEVELS.indexOf(level) ? atMost : level,
      commit,
      ...problem,
      fixable: problem.fixable ?? ((problem.edits ?? problem.replacement) !== undefined && !problem.unsafe),
    }));
  });
}
