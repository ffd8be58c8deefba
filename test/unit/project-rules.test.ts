import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SETTABLE_MEANINGS } from '../../src/checks/issue/labels.ts';
import { parseGitreview } from '../../src/config/key-values.ts';
import { KEYS, mistypedKeys } from '../../src/config/known-keys.ts';
import { GitConfig } from '../../src/model/git-config.ts';
import { CHANGE_ID, faults, judge, mend, projectWith, settingsOf } from '../support/messages.ts';

const ANN = { name: 'Ann', email: 'ann@example.com' };
const BOB = { name: 'Bob', email: 'bob@example.com' };
const ending = (...lines) => `Reset the timer\n\nIt ran on.\n\n${lines.join('\n')}\n`;

describe("the manual's examples", () => {
  const page = readFileSync(new URL('../../docs/project-rules.md', import.meta.url), 'utf8');
  const examples = [...page.matchAll(/^### (.+)\n[^#]*?```ini\n([^`]+)```[^`]*```text\n([^`]+)```/gm)];
  const BREACHES = {
    CUE: [/Signed-off-by.*/, '', 'signed-off'],
    flashrom: ['flashchips: ', '', 'subject-pattern'],
    OpenOCD: [/^The /m, `The ${'very '.repeat(10)}`, 'line-length'],
    OpenStack: ['#', '', 'project-trailers'],
    Wikimedia: ['Bug: T123\n', 'Bug: T123\n\n', 'project-trailers'],
    Qt: ['6.8 6.7', '6.8, 6.7', 'project-trailers'],
  };

  test('there is one for each project', () => expect(examples.map(([, name]) => name)).toEqual(Object.keys(BREACHES)));

  test.each(examples.map((match) => match.slice(1)))('%s', async (name, cfg, sample) => {
    const options = { ...(await projectWith(cfg)), author: ANN, paths: [] };
    const message = `${sample}${CHANGE_ID}\n`;
    const [from, to, rule] = BREACHES[name];
    expect(mistypedKeys(options.settings)).toEqual([]);
    expect(judge(message, options)).toEqual([]);
    expect(faults(message.replace(from, to), options)).toEqual([rule]);
  });
});

describe('trailers', async () => {
  const project = await projectWith(
    'trailer.Bug: required T\\d+\ntrailer.Test: optional\ntrailer.Cc: forbidden\ntrailer.Fixes: optional #\\d+',
  );

  test.each([
    [['Bug: T1']],
    [['bug:T1', 'Bug: T2', 'Fixes: #3', CHANGE_ID]],
    [['Test: ran it for an hour on each of the three boards that we have here, and on a fourth one', 'Bug: T1']],
    [['Bug: the timer was never reset at all.', '', '\tCc: quoted', '', 'Bug: T1']],
  ])('%j passes', (lines) => expect(judge(ending(...lines), project)).toEqual([]));

  test.each([
    [[CHANGE_ID], 5, 'no Bug trailer'],
    [['Bug: 1', CHANGE_ID], 5, 'value of Bug'],
    [['Bug: T1 and more', CHANGE_ID], 5, 'value of Bug'],
    [['Bug: T1', ' T2', CHANGE_ID], 5, 'value of Bug'],
    [['Bug: T1', 'Test:'], 6, 'value of Test is empty'],
    [['Bug: T1', 'Cc: bob'], 6, 'not use the Cc'],
    [['Bug: T1', '', CHANGE_ID], 5, 'Bug is not in the last paragraph'],
  ])('%j is one error on line %d', (lines, line, words) => {
    expect(judge(ending(...lines), project)).toMatchObject([
      { severity: 'error', line, message: expect.stringContaining(words) },
    ]);
  });

  test('misplaced ones move with their continuations, and forbidden ones go', () => {
    const message = `Reset the timer\n\nIt ran on.\nBug: T1\n\nTest: one\n  two\nCc: bob\n\n${CHANGE_ID}\n`;
    expect(mend(message, project)).toBe(ending('Bug: T1', 'Test: one', '  two', CHANGE_ID));
  });

  test('one that runs on into a sentence is not torn from it', () => {
    const message = ending('Test: ran it on', 'three boards.', '', 'Bug: T1');
    expect(judge(message, project)).toMatchObject([{ line: 5, fixable: false }]);
  });

  test('a merge needs none', () => expect(judge("Merge branch 'a'\n", project)).toEqual([]));

  test('mending settles, and keeps all but what is forbidden', () => {
    const line = fc.constantFrom('', '', 'Some words.', 'Bug: T1', 'Bug: x', 'Test: y', ' z', 'Cc: a', 'Fixes: #1');
    const kept = (text) => new Set(text.match(/^(?!Cc)\S.*/gm));
    const settles = (lines) => {
      const message = ending(...lines, CHANGE_ID);
      const mended = mend(message, project);
      expect(judge(mended, project).filter(({ fixable }) => fixable)).toEqual([]);
      expect(kept(mended)).toEqual(kept(message));
    };
    fc.assert(fc.property(fc.array(line), settles), { seed: 3, numRuns: 300 });
  });
});

describe('widths', () => {
  const body = (width) => `Reset it\n\n${'word '.repeat(30).slice(0, width - 1)}.\n`;

  test.each([40, 75, 100])('a body may be %d columns wide, and is wrapped to that', async (width) => {
    const project = await projectWith(`body-width: ${width}`);
    expect(judge(body(width), project)).toEqual([]);
    expect(judge(body(width + 1), project)).toMatchObject([{ rule: 'message/line-length', severity: 'error' }]);
    const widest = Math.max(
      ...mend(body(140), project)
        .split('\n')
        .map((line) => line.length),
    );
    expect([widest <= width, widest > width - 6]).toEqual([true, true]);
  });

  test('a command that is too wide is a warning, and is left for its author to indent', async () => {
    const project = await projectWith('body-width: 40');
    const command = 'go test -race -count=100 -run TestIdleTimeout net/http';
    expect(judge(`Reset it\n\n${command}\n`, project)).toMatchObject([{ severity: 'warning', fixable: false }]);
    expect(judge(`Reset it\n\n\t${command}\n`, project)).toEqual([]);
  });

  test('a subject is measured in columns, and the level can still be set', async () => {
    const cfg = 'subject-width: 50';
    expect(judge('字'.repeat(25), await projectWith(cfg))).toEqual([]);
    expect(judge('字'.repeat(26), await projectWith(cfg))).toMatchObject([{ severity: 'error', column: 26 }]);
    const lowered = await projectWith(`${cfg}\nrule.message/subject-length: note`);
    expect(judge('x'.repeat(51), lowered)).toMatchObject([{ severity: 'note' }]);
  });
});

test.each([
  [{ author: ANN }, 'Ann <ANN@example.com>', []],
  [{ author: ANN }, 'Bob <bob@example.com>', ['error']],
  [{ author: ANN }, 'Joann <joann@example.com>', ['error']],
  [{ author: ANN }, 'Ann <ann@example.org>', ['warning']],
  [{ author: ANN, committer: BOB }, 'Bob <bob@example.com>', ['warning']],
])('a commit of %j signed off by %s gets %j', async (people, signer, severities) => {
  for (const cfg of ['signoff: required', 'trailer.Signed-off-by: required']) {
    const findings = judge(ending(`Signed-off-by: ${signer}`), { ...(await projectWith(cfg)), ...people });
    expect(findings.map(({ severity }) => severity)).toEqual(severities);
  }
});

test('a pattern that would backtrack for ever gives its answer', async () => {
  const project = await projectWith('subject-pattern: (a+)+(a|aa)*b');
  expect(faults('a'.repeat(70), project)).toEqual(['subject-pattern']);
});

test('slow matches add up, and end in an error that names the pattern', async () => {
  const project = await projectWith('trailer.Bug: optional T\\d+');
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => clock.mockRestore());
  expect(judge(ending('Bug: T1'), project)).toEqual([]);
  expect(() => judge(ending(...Array(40).fill('Bug: T1')), project)).toThrow(
    'codereview.cfg:1: this pattern takes too',
  );
});

test.each([
  ['subject-width: wide', 'not a value'],
  ['body-width: 0', 'not a value'],
  ['subject-pattern: (', 'not a pattern'],
  ['subject-pattern: (?!x).*', 'not a pattern'],
  [`subject-pattern: ${'.{1000}'.repeat(5)}`, 'too large'],
  [`trailer.A: optional ${'a'.repeat(3000)}`, 'too large'],
  ['trailer.Bug: T\\d+', 'not a value'],
  ['trailer.My Bug: optional', 'cannot be the key'],
])('%.40s is refused with its line', async (cfg, words) => {
  await expect(projectWith(cfg)).rejects.toThrow(new RegExp(`^codereview.cfg:1: .*${words}`));
});

test.each([
  ['subjet-width', 'subject-width'],
  ['subject-length', 'subject-width'],
  ['body_width', 'body-width'],
  ['sign-off', 'signoff'],
  ['trailers.Bug', 'trailer.Bug'],
  ['trailer-Pick-to', 'trailer.Pick-to'],
  ['rules.message/prefix', 'rule.message/prefix'],
  ['labels.agred', 'labels.agreed'],
  ['max-body-width', 'body-width'],
  ['require-signoff', 'signoff'],
  ['github', undefined],
  ['cue-unity', undefined],
])('the key %s is taken for %s', (key, meant) => {
  const warnings = mistypedKeys(settingsOf(`${key}: x`));
  expect(warnings).toEqual(meant ? [expect.stringContaining(`Did you mean ${meant}?`)] : []);
});

test('the manual lists exactly the keys that gcr knows', () => {
  const page = readFileSync(new URL('../../docs/settings.md', import.meta.url), 'utf8');
  const section = page.slice(page.indexOf('## Keys'), page.indexOf('## Mistakes'));
  const listed = section.match(/^\|[^|]+/gm).flatMap((cell) => cell.match(/(?<=`)[a-z][a-z.-]+(?=`)/g) ?? []);
  const meanings = SETTABLE_MEANINGS.map((meaning) => `labels.${meaning}`);
  expect([...listed, ...meanings].sort()).toEqual(KEYS);
});

test('a comment may follow a value in .gitreview', () => {
  const text = '[gerrit] # ours\nhost=h.example # main\nport=1\t; ssh\nproject=a#b\n';
  expect(Object.fromEntries(parseGitreview(text))).toEqual({ host: 'h.example', port: '1', project: 'a#b' });
});

test('the later of core.commentString and core.commentChar counts', () => {
  const [string, char] = ['core.commentstring\n//\0', 'core.commentchar\n;\0'];
  expect([string + char, char + string].map((listing) => new GitConfig(listing).commentMark)).toEqual([';', '//']);
});
