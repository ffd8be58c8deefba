// Every rule that `gcr explain` lists is run on its own examples, committed to a real repository.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadRules } from '../../src/checks/catalog.ts';
import { runRules } from '../../src/checks/policy.ts';
import { groupOf } from '../../src/checks/rule.ts';
import { readCommit } from '../../src/git/commits.ts';
import { GROUPS } from '../../src/model/finding.ts';
import { gatherMends } from '../../src/services/checking/fix.ts';
import { runChecks } from '../../src/services/checking/run-checks.ts';
import { scopeOf } from '../../src/services/checking/scope.ts';
import { openProject } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { startGitHub } from '../support/github-server.ts';
import { goTool, hasGo } from '../support/go-tools.ts';
import { settingsOf } from '../support/messages.ts';
import { exampleSetting, ISSUES, SERVER_FACTS, STAGES, UPSTREAM } from '../support/rule-examples.ts';
import { ROOT, World } from '../support/world.ts';

const rules = await loadRules();
const world = new World();
const github = await startGitHub();
for (const [number, issue] of Object.entries(ISSUES)) github.addIssue('golang/go', Number(number), issue);
world.env.GITHUB_API_URL = github.url;
if (hasGo) world.env.GOBIN = dirname(goTool('staticcheck'));
const { repo } = world.project(UPSTREAM);
repo.git('remote', 'set-url', 'origin', join(world.dir, 'go'));
const dialog = { progress: () => ({ update() {}, done() {} }) };
const context = contextIn(repo, { assetDir: join(ROOT, 'dist'), dialog });
afterAll(() => github.close().then(() => world.dispose()));

/** Commits an example, and returns the means to run one rule on it. */
async function scopeFor(
  rule,
  { message = 'p: change', files = {}, branch = 'main', untracked = {}, onMailed = false },
) {
  repo.git('reset', '-q', '--hard', 'origin/main');
  repo.git('clean', '-fdq');
  if (onMailed)
    repo.git('tag', '-f', 'main.mailed', repo.commit('net/url: add Join', { 'net/url/url.go': 'package url\n' }));
  const hash = repo.commit(message, files);
  repo.write(untracked);
  const project = await openProject({ ...context });
  const commits = [await readCommit(project.git, hash)];
  const options = { only: [rule.id], test: true, generate: true, budget: '0' };
  const configured = exampleSetting(rule) ? { ...project, settings: settingsOf(exampleSetting(rule)) } : project;
  const scope = await scopeOf(configured, { kind: 'commits', commits, pending: true }, options);
  return { ...scope, branch, policy: [{ rule, level: 'error' }] };
}

async function firedIn(scope) {
  const { findings, checks } = await runChecks(scope);
  expect(checks.filter(({ status }) => status === 'unknown')).toEqual([]);
  return findings;
}

const ruleFiles = GROUPS.flatMap((group) =>
  readdirSync(join(ROOT, 'src/checks', group, 'rules')).map((name) => `${group}/${name.slice(0, -3)}`),
);

test.each([...new Set([...ruleFiles, ...rules.map(({ id }) => id)])])('%s has one file and is listed', async (id) => {
  const group = groupOf(id);
  expect(ruleFiles, 'a rule is named for its file').toContain(id);
  const listed = (await loadRules([group])).filter((rule) => rule.id === id);
  expect(listed, `src/checks/${group}/rules.ts must list a rule with the id ${id}, once`).toHaveLength(1);
});

describe.skipIf(!hasGo)(
  'the bad example fires, and neither the good nor the fixed one does',
  { timeout: 300_000 },
  () => {
    test.each(rules.filter(({ reads }) => !SERVER_FACTS[reads]))('$id', async (rule) => {
      const stage = (example) => STAGES[rule.reads](example, rule);
      expect(await firedIn(await scopeFor(rule, stage(rule.good)))).toEqual([]);

      const bad = stage(rule.bad);
      const scope = await scopeFor(rule, bad);
      const findings = await firedIn(scope);
      expect(findings.map((finding) => finding.rule)).toContain(rule.id);
      if (!findings.some(({ fixable }) => fixable)) return;

      const [mend] = (await gatherMends(scope)).values();
      expect(mend, 'the fix was not applied: does its result parse?').toBeDefined();
      const { message = bad.message, files = [], blobs = [] } = mend;
      const written = blobs.map(({ path, blob }) => [path, `${repo.git('cat-file', 'blob', blob)}\n`]);
      const fixed = { ...bad, message, files: { ...bad.files, ...Object.fromEntries([...files, ...written]) } };
      expect(await firedIn(await scopeFor(rule, fixed))).toEqual([]);
    });
  },
);

test.each(rules.filter(({ reads }) => SERVER_FACTS[reads]))('$id fires on its bad example alone', (rule) => {
  const run = (example) => runRules([{ rule, level: 'error' }], rule.reads, SERVER_FACTS[rule.reads](example));
  expect([run(rule.bad), run(rule.good)]).toMatchObject([[{ rule: rule.id }], []]);
});
