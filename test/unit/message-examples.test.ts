import { describe, expect, test } from 'vitest';
import { rules as messageRules } from '../../src/checks/message/rules.ts';
import { faults, judge, mend, projectWith } from '../support/messages.ts';
import { exampleSetting } from '../support/rule-examples.ts';

describe.each(messageRules)('$id', async ({ id, bad, good, levels, reason }) => {
  const project = exampleSetting({ reason }) ? await projectWith(`profile: go\n${exampleSetting({ reason })}`) : {};
  const options = { ...project, branch: /^\[(.*?)\]/.exec(good)?.[1] ?? 'master' };
  const own = (message) => judge(message, options).filter(({ rule }) => rule === id);

  test('the bad example gives one finding, with a position, and no other rule objects', () => {
    const [finding, ...more] = own(bad);
    expect(more).toEqual([]);
    expect(finding).toMatchObject({ severity: levels.go, excerpt: bad.split('\n')[finding.line - 1] });
    expect(finding.column).toBeGreaterThan(0);
    expect(faults(bad, options).filter((name) => `message/${name}` !== id)).toEqual([]);
  });

  test('the good example passes this rule and the others', () => {
    expect(own(good)).toEqual([]);
    expect(faults(good, options)).toEqual([]);
  });

  test('mending turns the bad example into the good one, if it is fixable', () => {
    expect(mend(`${bad}\n`, options)).toBe(`${own(bad)[0].fixable ? good : bad}\n`);
  });

  test('nothing is mended when the rule is off', () => {
    expect(mend(`${bad}\n`, { ...options, skip: [id] })).toBe(`${bad}\n`);
  });
});
