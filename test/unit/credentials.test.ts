import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GitConfig } from '../../src/model/git-config.ts';
import { cookiesFor, parseCookieFile } from '../../src/net/cookies.ts';
import { storedCredentials } from '../../src/net/credentials.ts';
import { HttpSettings } from '../../src/net/http-settings.ts';
import { netrcEntryFor, parseNetrc } from '../../src/net/netrc.ts';
import { bypassesProxy, proxyFor } from '../../src/net/proxy.ts';
import { contextIn } from '../support/context.ts';
import { newWorld } from '../support/story.ts';

const check = (property) => fc.assert(property, { seed: 5, numRuns: 200 });
const word = fc.stringMatching(/^[A-Za-z0-9_=./+-]{1,20}$/);
const configOf = (pairs) => new GitConfig(pairs.map(([key, value]) => `${key}\n${value}\0`).join(''));
const cookie = (domain, value, { wild = 'FALSE', path = '/', secure = 'TRUE', expires = 0 } = {}) =>
  `${[domain, wild, path, secure, expires, 'o', value].join('\t')}\n`;

test.each([
  ['https://go.googlesource.com/go', cookie('.googlesource.com', 'a', { wild: 'TRUE' }), ['a']],
  ['https://notgooglesource.com/go', cookie('.googlesource.com', 'a', { wild: 'TRUE' }), []],
  ['https://go.googlesource.com/go', cookie('googlesource.com', 'a'), []],
  ['http://go.googlesource.com/go', cookie('go.googlesource.com', 'a'), []],
  ['https://x.example/reviews', cookie('x.example', 'a', { path: '/review' }), []],
  ['https://x.example/', `#HttpOnly_${cookie('X.example', 'a')}#${cookie('x.example', 'b')}`, ['a']],
  ['https://a.x.example/', cookie('a.x.example', 'near') + cookie('.x.example', 'far', { wild: 'TRUE' }), ['near']],
  ['https://x.example/', cookie('x.example', 'old') + cookie('x.example', 'new'), ['new']],
  ['https://x.example/', cookie('x.example', 'live') + cookie('x.example', 'dead', { expires: 1 }), ['live']],
])('cookies for %s, case %#', (url, file, values) => {
  expect(cookiesFor(parseCookieFile(file), new URL(url)).map(({ value }) => value)).toEqual(values);
});

test('a cookie is read back from among any other lines, and goes to its own host alone', () => {
  const noise = fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\t', ' '));
  check(
    fc.property(fc.domain(), word, noise, (domain, value, other) => {
      const jar = parseCookieFile(`${other}\n${cookie(`.${domain}`, value, { wild: 'TRUE' })}${other}`);
      const sentTo = (host) => cookiesFor(jar, new URL(`https://${host}/`)).map((found) => found.value);
      expect([domain, `a.${domain}`, `a${domain}`, `${domain}.a0`].map(sentTo)).toEqual([[value], [value], [], []]);
    }),
  );
});

test('.netrc entries are read back, however they are spaced and quoted', () => {
  const entry = fc.record({ machine: fc.domain(), login: word, password: fc.string({ minLength: 1 }) });
  const gap = fc.constantFrom(' ', '\t', '\n', '\n\n  ');
  check(
    fc.property(fc.array(entry), gap, (entries, space) => {
      const spell = ({ machine, login, password }) =>
        ['machine', machine, 'login', login, 'password', `"${password.replace(/["\\]/g, '\\$&')}"`].join(space);
      const text = entries.map(spell).join('\n# machine x\nmacdef init\nmachine y login z\n\n');
      expect(parseNetrc(text)).toEqual(entries);
    }),
  );
});

test(".netrc matches the whole host and the URL's user, and falls back on default", () => {
  const entries = parseNetrc(
    'machine a.example login ann password #1 machine a.example login bob password 2\ndefault login x password 3',
  );
  const password = (host, user?) => netrcEntryFor(entries, [host], user)?.password;
  const found = [
    password('a.example'),
    password('a.example', 'bob'),
    password('b.a.example'),
    password('a.example', 'cy'),
  ];
  expect(found).toEqual(['#1', '2', '3', undefined]);
});

test('any text, and a line of a megabyte, is read without failing', () => {
  const lists = (text) => expect([parseNetrc(text), parseCookieFile(text)].map(Array.isArray)).toEqual([true, true]);
  check(fc.property(fc.string({ unit: 'binary' }), (text) => void lists(text)));
  for (const unit of [' ', '"\\', '\t', 'machine ']) lists(unit.repeat(2 ** 20 / unit.length));
});

const ENCODINGS = {
  'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1 with CR': (text) => Buffer.from(`# caf\xe9\n${text}`.replaceAll('\n', '\r'), 'latin1'),
};

test.each(Object.entries(ENCODINGS))(
  "files saved as %s are read, also for googlesource's twin host",
  (_name, encode) => {
    const home = newWorld().folder('home');
    const review = 'go-review.googlesource.com';
    home.write({ jar: encode(cookie(review, 'v')), '.netrc': encode(`machine ${review}\nlogin a\npassword b\n`) });
    const config = configOf([['http.cookiefile', '~/jar']]);
    expect(
      storedCredentials(contextIn(home), config, 'https://go.googlesource.com/go', [`https://${review}/a/`]),
    ).toMatchObject({
      ambient: { cookie: 'o=v' },
      credentials: [{}, { headers: { authorization: `Basic ${btoa('a:b')}` } }],
    });
  },
);

test('http.<url>.* settings are ranked as git ranks them', () => {
  const folder = newWorld().folder('.');
  const urls = (hosts, paths) =>
    fc
      .tuple(
        ...[['https://', 'https://ann@', 'http://'], hosts, ['', '', ':443', ':8'], paths].map((all) =>
          fc.constantFrom(...all),
        ),
      )
      .map((parts) => parts.join(''));
  const scope = urls(['go.x.example', '*.x.example', 'x.example'], ['', '/', '/r', '/r/', '/r/go', '/r/g']);
  fc.assert(
    fc.property(
      fc.array(scope, { minLength: 8, maxLength: 30 }),
      urls(['go.x.example'], ['/r/go', '/s']),
      (scopes, url) => {
        const pairs = [['http.proxy', 'plain'], ...scopes.map((each, at) => [`http.${each}.proxy`, `${at}`])];
        const byGit = folder.git(
          ...pairs.flatMap((pair) => ['-c', pair.join('=')]),
          'config',
          '--get-urlmatch',
          'http.proxy',
          url,
        );
        expect(new HttpSettings(contextIn(folder), configOf(pairs), new URL(url)).get('proxy')).toBe(byGit);
      },
    ),
    { seed: 5, numRuns: 60 },
  );
});

test.each([
  ['example.com', 'go.example.com', true],
  ['.example.com, other', 'example.com', true],
  ['example.com', 'badexample.com', false],
  ['*', 'anything', true],
  ['10.0.0.0/8,::1', '10.2.3.4', true],
  ['10.0.0.0/99,0.0.1', '10.0.0.1', false],
  ['[::1]', '::1', true],
  ['', 'example.com', false],
])('no_proxy=%s and %s', (list, host, bypassed) => {
  expect(bypassesProxy(list, host)).toBe(bypassed);
});

test('a proxy is read as curl reads it, and a SOCKS one is refused rather than bypassed', () => {
  const url = new URL('https://x.example/');
  expect(proxyFor(url, undefined, { HTTPS_PROXY: 'proxy.example' })?.href).toBe('http://proxy.example:1080/');
  expect(proxyFor(url, 'http://proxy.example:80', {})?.href).toBe('http://proxy.example/');
  expect(proxyFor(url, undefined, { http_proxy: 'proxy.example' })).toBeUndefined();
  expect(() => proxyFor(url, 'socks5://proxy.example', {})).toThrow('cannot use the proxy');
});
