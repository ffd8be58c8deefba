// What a message says, set against the table, the files and the diff that come with it.
import { describe, expect, test } from 'vitest';
import { subjectFromTitle } from '../../src/services/message/prefix.ts';
import { faults, judge, mend } from '../support/messages.ts';

describe('a claim of speed', () => {
  const table = (unit, delta) =>
    `\t│ ${unit} │ ${unit} vs base │\n\tRead-8  1.0 ± 1%  1.0 ± 1%  ${delta} (p=0.4 n=10)\n`;
  const found = (text) => judge(`net/http: ${text}`, { only: ['message/benchstat'] }).map(({ severity }) => severity);

  test.each([
    ['3x faster', table('sec/op', '~'), ['warning']],
    ['3x faster', table('sec/op', '+20.00%'), ['warning']],
    ['3x faster', table('sec/op', '-5.00%'), ['warning']],
    ['3x faster', table('sec/op', '~') + table('B/op', '-90.00%'), ['warning']],
    ['faster', table('sec/op', '~'), ['warning']],
    ['3x faster', table('sec/op', '-66.00%'), []],
    ['3x faster', table('B/s', '+190.00%'), []],
    ['30% faster', table('sec/op', '~') + table('sec/op', '-24.00%'), []],
    ['shorter', table('sec/op', '~'), []],
  ])('%s above %j gets %j', (claim, rows, severities) => {
    expect(found(`make Read ${claim}\n\n${rows}`)).toEqual(severities);
  });

  test.each([
    ['small optimization of Read', ['note']],
    ['reuse the buffer\n\nThis is a simple optimisation.', ['note']],
    ['fix a crash in the sendfile optimization', []],
  ])('%j without figures gets %j', (text, severities) => expect(found(text)).toEqual(severities));
});

describe('a prefix that names the repository', () => {
  const inSys = { repo: 'sys', paths: ['unix/a.go'] };

  test.each(['x/sys', 'sys', 'sys/unix', 'golang.org/x/sys', 'x/sys/unix', 'github.com/golang/sys/unix'])(
    '%s becomes unix',
    (prefix) => {
      expect(judge(`${prefix}: add Foo`, inSys)[0]).toMatchObject({ severity: 'warning', suggestion: 'unix' });
      expect(mend(`${prefix}: add Foo`, inSys)).toBe('unix: add Foo');
    },
  );

  test.each([
    ['term', { repo: 'term', paths: ['term.go'] }],
    ['x/sys', { repo: 'sys', paths: ['go.mod'] }],
    ['go/types', { paths: ['src/go/types/a.go'] }],
    ['cue/load', { repo: 'cue', paths: ['cue/load/a.go'] }],
  ])('%s stays', (prefix, options) => expect(faults(`${prefix}: add Foo`, options)).toEqual([]));

  test.each([
    ['x/net/html/atom: add a name', 'html/atom: add a name'],
    ['proposal: x/net/html: add a name', 'html: add a name'],
    ['x/net: add a name', 'html/atom: add a name'],
    ['net/http: add a name', 'html/atom: add a name'],
    ['add a name', 'html/atom: add a name'],
  ])('the title %j gives a subject that passes', (title, subject) => {
    const paths = ['html/atom/gen.go'];
    expect(subjectFromTitle(title, paths, 'html/atom')).toBe(subject);
    expect(faults(subject, { repo: 'net', paths })).toEqual([]);
  });
});

test.each([
  ['web/pageCache', []],
  ['web/pageCache.ts', []],
  ['web/PageCache', ['prefix']],
  ['Web', ['prefix']],
])('the prefix %s may have the capitals of a touched file, and no others', (prefix, expected) => {
  expect(faults(`${prefix}: add Foo`, { paths: ['web/pageCache.ts'] })).toEqual(expected);
});

test.each([
  ['fix a crash on an unclosed comment', { 'a/a.go': 2 }, ['body', 'issue-missing']],
  ['say what Read returns', { 'a/a.go': 0, 'a/README.md': 9 }, []],
  ['add Peek', { 'a/a.go': 40 }, ['body', 'issue-missing']],
  ['add Peek', { 'a/a.go': 4, 'a/a_test.go': 40 }, ['body']],
  ['remove dead code', { 'a/a.go': 40 }, ['body']],
  ['fix a crash on a comment in a link tag', {}, ['body', 'issue-missing']],
  ['fix a typo', {}, []],
])('%j with the diff %j gets the notes %j', (summary, lines, notes) => {
  const options = { paths: Object.keys(lines), changedLines: () => new Map(Object.entries(lines)) };
  expect(judge(`a: ${summary}`, options).map(({ rule }) => rule.slice('message/'.length))).toEqual(notes);
});

test.each([
  'docker run --rm -v /home/ann/src/net:/src -w /src golang:1.24 go test ./html/... ./http2/...',
  'benchstat /tmp/results/before-the-change/old.txt /tmp/results/after-the-change/new.txt',
  "find . -name '*.go' | xargs grep -l 'the old name of it' | xargs sed -i s/OldName/NewName/g",
  'CGO_ENABLED=0 GOOS=plan9 GOARCH=386 stress -p 8 ./http.test -test.run TestIdleTimeoutReset',
  'for os in linux darwin windows freebsd netbsd openbsd plan9; do GOOS=$os make check; done',
  'gcloud compute instances create builder one two three four five six seven eight nine \\\nten eleven',
])('the command %j is not wrapped into the next', (command) => {
  const message = `net/http: reset it\n\nTested with:\n${command}\n${command}\n`;
  expect(mend(message)).toBe(message);
});

test('a sentence that names a flag or a path is still wrapped', () => {
  const line = 'running the tests with -race and -count=10 in net/http shows that the timer is never reset at all';
  expect(mend(`net/http: reset it\n\n${line}\n`)).not.toContain(line);
});
