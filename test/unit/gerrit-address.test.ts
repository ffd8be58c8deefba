import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Settings } from '../../src/config/settings.ts';
import { addressOf } from '../../src/gerrit/address.ts';
import { parseAgreementRefusal } from '../../src/gerrit/agreements.ts';
import { parseAdvertisement } from '../../src/gerrit/handshake.ts';
import { reasonIn } from '../../src/gerrit/rest-reply.ts';
import { searchTerm } from '../../src/gerrit/search.ts';
import { parseRows, webUrlIn } from '../../src/gerrit/ssh-query.ts';
import { isOlder, parseGoVersion } from '../../src/go/installation.ts';
import { GcrError } from '../../src/model/errors.ts';

const check = (property) => fc.assert(property, { seed: 9, numRuns: 300 });

function address(url, gerrit?, { fromUser = false, name = 'origin' } = {}) {
  const settings = new Settings(gerrit ? [{ key: 'gerrit', value: gerrit, source: 'test', fromUser }] : []);
  return addressOf({ name, configuredUrl: url, fetchUrl: url, pushUrl: url, serverUrl: url }, settings);
}

test.each([
  ['https://go.googlesource.com/go', 'on', 'https://go-review.googlesource.com/', 'go', 'remote'],
  ['https://x-review.googlesource.com/a/b/c.git', '', 'https://x-review.googlesource.com/', 'b/c', 'remote'],
  [
    'https://go.googlesource.com/go',
    'https://go-review.googlesource.com',
    'https://go-review.googlesource.com/',
    'go',
    'remote',
  ],
  [
    'https://go.googlesource.com/go',
    'https://x-review.googlesource.com',
    'https://x-review.googlesource.com/',
    'go',
    'none',
  ],
  ['https://ann:pw@x.example:8443/r/a/b/c/', '', 'https://x.example:8443/r/', 'b/c', 'remote'],
  ['https://x.example/sub/b/c', 'https://x.example/sub/', 'https://x.example/sub/', 'b/c', 'remote'],
  ['https://x.example/b/c', 'https://x.example/a/b/c', 'https://x.example/', 'b/c', 'remote'],
  ['https://x.example/b', 'http://x.example', 'http://x.example/', 'b', 'none'],
  ['https://x.example/b', 'https://x.example:8', 'https://x.example:8/', 'b', 'none'],
  ['https://github.com/team/tool', 'https://x.example', 'https://x.example/', 'team/tool', 'none'],
])('%s with gerrit: %s', (url, gerrit, webUrl, project, trust) => {
  const found = address(url, gerrit);
  expect([found.placements[0], found.trust]).toEqual([{ webUrl, project }, trust]);
});

test('an SSH remote vouches for pages on its own host, unless it came from .gitreview', () => {
  const url = 'ann@x.example:team/tool.git';
  const trust = (gerrit, options?) => address(url, gerrit, options).web.trust;
  expect(address(url)).toMatchObject({ via: 'ssh', project: 'team/tool' });
  expect([trust('https://x.example/r'), trust('https://y.example')]).toEqual(['own', 'none']);
  expect(trust('https://x.example', { name: url })).toBe('none');
  expect(trust('https://y.example', { fromUser: true })).toBe('own');
});

test('the true server and project are among the readings of any clone URL', () => {
  const parts = (minLength) => fc.array(fc.stringMatching(/^[b-z][a-z0-9_-]{0,6}$/), { minLength, maxLength: 3 });
  const [auth, end] = [fc.constantFrom('', 'a/'), fc.constantFrom('', '/', '.git', '.git/')];
  check(
    fc.property(parts(0), parts(1), auth, end, (subPath, name, a, suffix) => {
      const [webUrl, project] = [['https://x.example', ...subPath, ''].join('/'), name.join('/')];
      expect(address(webUrl + a + project + suffix).placements).toContainEqual({ webUrl, project });
    }),
  );
});

test("no gerrit setting in a repository earns another origin the remote's credentials", () => {
  const pieces = fc.constantFrom(
    'https://',
    'http://',
    'x.example',
    'y.example',
    '@',
    ':',
    '8',
    '/',
    '\\',
    '#',
    '.',
    'a',
  );
  check(
    fc.property(fc.array(pieces, { maxLength: 7 }), (tail) => {
      const { placements, trust } = address('https://x.example/tool', `https://${tail.join('')}`);
      expect(trust === 'none' || placements.every(({ webUrl }) => webUrl.startsWith('https://x.example/'))).toBe(true);
    }),
  );
});

test('any remote gives an address or a clear error', () => {
  check(
    fc.property(fc.oneof(fc.webUrl(), fc.string({ unit: 'binary' })), (url) => {
      try {
        expect(['http', 'ssh']).toContain(address(url).via);
      } catch (error) {
        expect(error).toBeInstanceOf(GcrError);
      }
    }),
  );
});

test('a refusal is read back from its packets', () => {
  const packet = (text) => (Buffer.byteLength(text) + 4).toString(16).padStart(4, '0') + text;
  check(
    fc.property(fc.string({ unit: 'grapheme' }), (reason) => {
      const bytes = Buffer.from(`${packet('# service=git-receive-pack\n')}0000${packet(`ERR \n${reason}`)}`);
      expect(parseAdvertisement(bytes)).toEqual({ accepted: false, reason: reason.trim() });
    }),
  );
});

test('the account and the page are read from an agreement refusal', () => {
  check(
    fc.property(fc.emailAddress(), fc.webUrl(), (email, url) => {
      const text = `No Contributor Agreement on file for user Zoë (QA) <${email}> (id=7)${url}`;
      expect(parseAgreementRefusal(text)).toEqual({ account: `Zoë (QA) <${email}>`, url });
    }),
  );
});

test('noise is never taken for an answer, and never gets into a query', () => {
  const readsNothing = (text) => {
    const body = Buffer.from(`<${text}`);
    expect([parseAdvertisement(body), parseAgreementRefusal(text), parseGoVersion(text)].filter(Boolean)).toEqual([]);
    expect(parseRows(`{${text}x\n{"type":"stats"}`).at(-1)).toEqual({ type: 'stats' });
    expect(reasonIn({ headers: {}, body }).length).toBeLessThanOrEqual(300);
    expect(searchTerm(text)?.slice(1, -1) ?? '').not.toMatch(/['"\\$`\n{}]/);
  };
  check(fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), readsNothing));
  for (const unit of ['<', ' ', '0', 'go']) readsNothing(unit.repeat(2 ** 20));
});

test.each([
  ['https://x.example/r/c/team/c/tool/+/12', 'https://x.example/r/'],
  ['https://x.example/12', 'https://x.example/'],
  ['javascript:x/c/p/+/12', undefined],
])('the pages behind %s', (url, webUrl) => {
  expect(webUrlIn({ url, number: 12 })).toBe(webUrl);
});

test('Go versions are compared by number', () => {
  expect(parseGoVersion('go version devel go1.27-abcdef Mon linux/amd64')).toEqual({ compiler: 'gc', version: '1.27' });
  expect([isOlder('1.9.7', '1.21'), isOlder('1.24', '1.24.0'), isOlder('1.24.1', '1.24rc1')]).toEqual([
    true,
    false,
    false,
  ]);
});
