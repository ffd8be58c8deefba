import { expect, onTestFinished, test } from 'vitest';
import { readQuota } from '../../src/github/quota.ts';
import { GitConfig } from '../../src/model/git-config.ts';
import { createTransport } from '../../src/net/transport.ts';
import { FAULTS, startGitHub } from '../support/github-server.ts';

test('the quota is that of the token, or of nobody when the token is turned down', async () => {
  const github = await startGitHub();
  onTestFinished(github.close);
  github.remaining.anonymous = 12;
  const quotaWith = (GH_TOKEN) => {
    const runtime = { env: { GITHUB_API_URL: `${github.url}/`, GH_TOKEN }, signal: new AbortController().signal };
    return readQuota(runtime, createTransport(runtime, new GitConfig('')));
  };
  const { resetsAt } = github;
  expect(await quotaWith('good-token')).toEqual({ remaining: 5000, limit: 5000, resetsAt, signedIn: true });
  expect(await quotaWith('old')).toEqual({
    remaining: 12,
    limit: 60,
    resetsAt,
    signedIn: false,
    rejectedToken: 'GH_TOKEN',
  });
  github.fault = FAULTS.loginPage;
  await expect(quotaWith('good-token')).rejects.toThrow("the reply was not GitHub's");
});
