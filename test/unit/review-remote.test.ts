import { expect, test } from 'vitest';
import { chooseReviewRemote } from '../../src/config/review-remote.ts';
import { Settings } from '../../src/config/settings.ts';
import { explainRejection } from '../../src/gerrit/rejections.ts';
import { GitConfig } from '../../src/model/git-config.ts';
import { printableUrl } from '../../src/model/remote-url.ts';
import { credentialHelpersFor } from '../../src/net/http-settings.ts';

const configOf = (pairs) => new GitConfig(pairs.map(([key, value]) => `${key}\n${value}\0`).join(''));
const choose = (config, gitreview = {}) =>
  chooseReviewRemote(configOf(Object.entries(config)), new Settings([], new Map(Object.entries(gitreview))));

test.each([
  ['sso://go/net', 'https://go.googlesource.com/net'],
  ['rpc://go/net', 'https://go.googlesource.com/net'],
  ['sso://code.git.corp.google.com/a/b', 'https://code.googlesource.com/a/b'],
  ['sso://go.example/net', 'sso://go.example/net'],
  ['persistent-https://x.example/net', 'https://x.example/net'],
  ['cache::https://x.example/net', 'https://x.example/net'],
])('%s is reached at %s', (url, serverUrl) => {
  expect(choose({ 'remote.origin.url': url })).toMatchObject({ pushUrl: url, serverUrl });
});

test('a URL that insteadOf hands to an unknown helper is reached as it was written', () => {
  const remote = choose({
    'remote.origin.url': 'https://x.example/p',
    'url.corp://x/.insteadof': 'https://x.example/',
  });
  expect(remote).toMatchObject({ pushUrl: 'corp://x/p', serverUrl: 'https://x.example/p' });
  expect(printableUrl('persistent-https://ann:pw@x.example/p')).toBe('persistent-https://x.example/p');
});

test.each([
  ['https://android-review.googlesource.com/', 'https://android.googlesource.com/tools/p', 'aosp'],
  ['review.example', 'https://mirror.example/all/tools/p', 'https://review.example/tools/p'],
  ['ssh://review.example:29418', 'https://mirror.example/tools/p', 'ssh://review.example:29418/tools/p'],
])('a repo checkout reviewed at %s', (review, url, pushTo) => {
  const config = { 'remote.aosp.url': url, 'remote.aosp.review': review, 'remote.aosp.projectname': 'tools/p' };
  expect(choose({ 'remote.origin.url': 'https://other.example/p', ...config })).toMatchObject({ name: 'aosp', pushTo });
});

test.each([
  [{ host: 'x y', project: 'p' }, 'usable server'],
  [{ host: 'other.example', project: 'p', scheme: 'https' }, 'none of this clone'],
])('a .gitreview that cannot be followed leaves a stand-in and a problem', (gitreview, problem) => {
  const remote = choose({ 'remote.origin.url': 'https://x.example/p' }, gitreview);
  expect([remote.name, remote.problem.message]).toEqual(['origin', expect.stringContaining(problem)]);
});

test('credential helpers apply by URL, and an empty one clears those before it', () => {
  const config = configOf([
    ['credential.helper', 'gone'],
    ['credential.https://*.example.helper', ''],
    ['credential.helper', 'cache'],
    ['credential.https://y.example.helper', 'other'],
    ['credential.x.example.helper', 'oauth'],
  ]);
  expect(credentialHelpersFor(config, new URL('https://x.example/p'))).toEqual(['cache', 'oauth']);
});

test("the private-key checker's advice is put in gcr's terms", () => {
  const { why, next } = explainRejection('found a private key', ['git show 0ff0', 'run `git push -o nokeycheck`.']);
  expect([why, next]).toEqual([
    expect.stringMatching(/git show 0ff0$/),
    [expect.stringContaining('gcr mail --nokeycheck')],
  ]);
});

test.each([
  ['pushurl', ['git@github.com:ann/p', 'https://x.example/p'], 'https://x.example/p'],
  ['pushurl', ['https://backup.example/p', 'ssh://x.example:29418/p'], 'ssh://x.example:29418/p'],
  ['pushurl', ['https://backup.example/p', 'https://own.example/p'], 'https://own.example/p'],
  ['url', ['git@github.com:ann/p'], 'https://own.example/p'],
])('of several push URLs, one gets the change: %s %s', (key, urls, pushTo) => {
  const pairs = [['remote.origin.url', 'https://own.example/p'], ...urls.map((url) => [`remote.origin.${key}`, url])];
  expect(chooseReviewRemote(configOf(pairs), new Settings([]))).toMatchObject({ pushTo, serverUrl: pushTo });
});
