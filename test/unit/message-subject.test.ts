import { describe, expect, test } from 'vitest';
import { faults, judge, mend } from '../support/messages.ts';

test.each([
  'net/http: ReadRequest rejects a bare CR',
  'net/http: Close should not block',
  'net/http: Windows needs a longer timeout',
  'net/http: HTTP/2 pings reset the timer',
  'net/http: Server.Close: wait for handlers',
  'net/http: fixes for the flaky timer',
  'net/http: fixed buffers are too small',
  'net/http: run vet on ./...',
  'net/http, net/url: share the parser',
  'net/{http,url}: share the parser',
  'http: share the parser',
  'all: share the parser',
  'Revert "net/http: Share the parser."',
  'Merge branch master into work',
  'fixup! Anything at all.',
  'squash! Anything at all.',
  'amend! Anything at all.',
])('%s is fine', (subject) => expect(faults(subject)).toEqual([]));

test.each([
  ['README: say more', 'README.md'],
  ['go.mod: update x/net', 'go.sum'],
  ['_content/doc: say more', '_content/doc/a.html'],
  ['.github: add a template', '.github/PULL_REQUEST_TEMPLATE'],
  ['spec: define min', 'doc/go_spec.html'],
  ['doc: say more', 'doc/asm.html'],
  ['perf: draw a chart', 'perf/app/chart.go'],
  ['cmd/compile: add a regression test', 'test/fixedbugs/issue1.go'],
])('%s is fine for %s', (subject, path) => expect(faults(subject, { paths: [path] })).toEqual([]));

test.each([
  ['reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['Fixed the timer.', ['subject-case', 'imperative', 'prefix', 'subject-period'], 'net/http: fix the timer'],
  ['Update server.go', ['subject-case', 'prefix'], 'net/http: update server.go'],
  ['use go:build lines', ['prefix'], 'net/http: use go:build lines'],
  ['see https://example.com', ['prefix'], 'net/http: see https://example.com'],
  ['fix: crash in the timer', ['prefix'], 'net/http: fix crash in the timer'],
  ['feat(http)!: add a timer', ['prefix'], 'net/http: add a timer'],
  ['fix(parser): reject a bare CR', ['prefix'], 'net/http: parser: reject a bare CR'],
  ['docs: describe the timer', ['prefix'], 'net/http: docs: describe the timer'],
  ['net/http:reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['net/http :  reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['net/http：reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['Net/HTTP: reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['src/net/http: reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['net/htpt: reset the timer', ['prefix'], 'net/http: reset the timer'],
  ['Server.Close: wait', ['prefix'], 'net/http: Server.Close: wait'],
  ['net/http: Überprüfe den Timer', ['subject-case'], 'net/http: überprüfe den Timer'],
  ['net/http: adds a timer', ['imperative'], 'net/http: add a timer'],
  ['net/http: dropping the timer', ['imperative'], 'net/http: drop the timer'],
  ['net/http: simplified the timer', ['imperative'], 'net/http: simplify the timer'],
  ['\ufeffnet/http: reset \x1b[31mthe\x1b[0m timer', ['control-characters', 'prefix'], 'net/http: reset the timer'],
])('%s', (subject, expected, mended) => {
  expect(faults(subject)).toEqual(expected);
  expect(mend(subject)).toBe(mended);
});

describe('the prefix', () => {
  test('that is missing is an error with a suggestion', () => {
    expect(judge('reset it')[0]).toMatchObject({ severity: 'error', suggestion: 'net/http', fixable: true });
  });

  test('cannot be mended when no file is known', () => {
    expect(judge('reset it', { paths: [] })[0]).toMatchObject({ severity: 'error', fixable: false });
    expect(mend('fix(net/url): reset it', { paths: [] })).toBe('net/url: reset it');
  });

  test('that matches no file is a warning, and stays', () => {
    expect(judge('os/exec: reset it')[0]).toMatchObject({
      severity: 'warning',
      suggestion: 'net/http',
      fixable: false,
    });
  });

  test('may be a name that the history gave to the same files', () => {
    expect(faults('web: reset it', { history: [['web: add it', 'src/net/http/client.go']] })).toEqual([]);
  });
});

test.each([
  ['dev.simd', 'Reset it', '[dev.simd] net/http: reset it'],
  ['dev.simd', '[dev.simd] reset it', '[dev.simd] net/http: reset it'],
  ['dev.simd', 'Revert "net/http: reset it"', '[dev.simd] Revert "net/http: reset it"'],
  ['release-branch.go1.24', '[release-branch.go1.23] net/http: x', '[release-branch.go1.24] net/http: x'],
  ['master', '[dev.simd] net/http: reset it', '[dev.simd] net/http: reset it'],
])('on %s, %s', (branch, subject, mended) => {
  expect(faults(subject, { branch })).not.toEqual([]);
  expect(mend(subject, { branch })).toBe(mended);
});

test('any branch tag passes when the branch is unknown', () => {
  expect(faults('[dev.simd] net/http: reset it', { branch: undefined })).toEqual([]);
});

test('an empty message is one error', () => {
  expect(judge('\n').map(({ rule, severity }) => [rule, severity])).toEqual([['message/subject-vague', 'error']]);
});

test('the generic profile leaves the style of a subject alone', () => {
  expect(
    judge('Fixed the `timer`.\n\nCloses #1\n\nSigned-off-by: A <a@example.com>\n', { profile: 'generic' }),
  ).toEqual([]);
});
