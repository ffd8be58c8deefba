import { describe, expect, test } from 'vitest';
import { CHANGE_ID, faults, judge, mend } from '../support/messages.ts';

const wrapped = (body) => `net/http: reset the timer\n\n${body}\n\n${CHANGE_ID}\n`;
const words = (count) => Array(count).fill('word').join(' ');
const LONG = words(20);
const SIGN_OFF = 'Signed-off-by: Ann <ann@example.com>';

test.each([
  ['indented code', `Run:\n\n\t${LONG} \`x\``],
  ['a quotation', `> ${LONG}`],
  ['a link', `See https://example.com/${'a'.repeat(80)} for more.`],
  ['a table', `| ${LONG} | b |`],
  ['benchstat', `Read-8   1.00µ ± 1%   0.70µ ± 1%   -30.00% (p=0.000 n=10) ${LONG}`],
  ['a script', `[git-generate]\necho ${LONG}`],
  ['one long word', 'a'.repeat(100)],
  ['accents', 'e\u0301tude '.repeat(12).trim()],
  ['a generic call', 'Call Map[int](xs) on **T.'],
  ['the long form of an issue', 'Fixes golang/go#1.\nUpdates #2, #3'],
  ['a sentence that wraps before an issue', 'This is the last step\nfor #123.'],
  ['a table below the issue', 'Fixes #1\n\nRead-8   1.00µ ± 1%'],
])('%s is left alone', (_, body) => {
  expect(faults(wrapped(body))).toEqual([]);
  expect(mend(wrapped(body))).toBe(wrapped(body));
});

test.each([
  ['a paragraph', `${LONG}\nend.`, `${words(14)}\n${words(6)} end.`],
  ['a list', `- ${LONG}\n  end\n- next`, `- ${words(14)}\n  ${words(6)} end\n- next`],
  ['a numbered list', `10. ${LONG}`, `10. ${words(13)}\n    ${words(7)}`],
  ['text above code', `${LONG}:\n\tx := 1`, `${words(14)}\n${words(6)}:\n\tx := 1`],
  ['text above output', `${LONG}\na.go:1:2: bad`, `${words(14)}\n${words(6)}\na.go:1:2: bad`],
  ['text above an issue', `${LONG}\nFixes #1`, `${words(14)}\n${words(6)}\nFixes #1`],
  ['a # that git would strip', `${words(14)} #123 ${words(4)}`, `${words(13)}\nword #123 ${words(4)}`],
  ['a dash that would start a list', `${words(14)}ss - ${words(4)}`, `${words(13)}\nwordss - ${words(4)}`],
  ['CJK text', '漢'.repeat(45), `${'漢'.repeat(36)}\n${'漢'.repeat(9)}`],
])('re-wraps %s', (_, body, mended) => {
  expect(faults(wrapped(body))).toEqual(['line-length']);
  expect(mend(wrapped(body))).toBe(wrapped(mended));
});

test('long output is a note, and is not wrapped', () => {
  const [finding] = judge(wrapped(`a.go:1:2: ${LONG}`), { only: ['message/line-length'] });
  expect(finding).toMatchObject({ severity: 'note', fixable: false });
});

test.each([
  ['Call `Close` or `go vet -all`.', 'Call Close or "go vet -all".'],
  ['See [the `spec`](https://example.com/a_(b)).', 'See the spec (https://example.com/a_(b)).'],
  ['## Summary\n\nIt is **not** safe.', 'Summary:\n\nIt is not safe.'],
  ['Before:\n```go\nif x {\n\n\t`y`\n}\n```\nAfter.', 'Before:\n\n\tif x {\n\n\t\t`y`\n\t}\n\nAfter.'],
  ['```\nnever closed\n\nText.', '\tnever closed\n\nText.'],
])('Markdown: %j', (body, mended) => {
  expect(faults(wrapped(body))).toEqual(['markdown']);
  expect(mend(wrapped(body))).toBe(wrapped(mended));
});

test.each([
  ['go', 'fixes 123', 'Fixes #123'],
  ['go', 'Fixes issue 123.', 'Fixes #123.'],
  ['go', 'Resolves: #1 and #2', 'Fixes #1, #2'],
  ['go', 'Updates https://go.dev/issue/123', 'Updates #123'],
  ['go', 'Fixes https://github.com/other/repo/issues/9', 'Fixes other/repo#9'],
  ['go', 'Fixes #1\n\nThe timer was never reset.', 'The timer was never reset.\n\nFixes #1'],
  ['net', 'Fixes #123', 'Fixes golang/go#123'],
  ['net', 'Closes https://github.com/golang/go/issues/123', 'Fixes golang/go#123'],
  ['net', 'For details, see #123.', 'For details, see golang/go#123.'],
])('issues in %s: %j', (repo, body, mended) => {
  expect(faults(wrapped(body), { repo })).toEqual(['issue-format']);
  expect(mend(wrapped(body), { repo })).toBe(wrapped(mended));
});

describe('trailers', () => {
  test.each([
    [`${CHANGE_ID}\n\nMore text.`, 'trailers', `More text.\n\n${CHANGE_ID}`],
    [`${CHANGE_ID}\nMore text.`, 'trailers', `More text.\n\n${CHANGE_ID}`],
    [`Some text.\n${CHANGE_ID}`, 'trailers', `Some text.\n\n${CHANGE_ID}`],
    [`${CHANGE_ID}\nFixes #1`, 'issue-format', `Fixes #1\n\n${CHANGE_ID}`],
    [`Text.\n\n${SIGN_OFF.toLowerCase()}\n\n${CHANGE_ID}`, 'signed-off', `Text.\n\n${CHANGE_ID}`],
    [`${SIGN_OFF}\n${CHANGE_ID}\n${SIGN_OFF}`, 'signed-off', CHANGE_ID],
  ])('%j', (body, fault, mended) => {
    expect(faults(`net/http: x\n\n${body}\n`)).toEqual([fault]);
    expect(mend(`net/http: x\n\n${body}\n`)).toBe(`net/http: x\n\n${mended}\n`);
  });

  test('of two Change-Ids, neither is moved', () => {
    const message = wrapped(`Text.\n\n${CHANGE_ID.replaceAll('1', 'a')}\n\nMore text.`);
    expect(mend(message)).toBe(message);
  });

  test('a required sign-off is added only for the signer', () => {
    const options = { signOff: 'required', only: ['message/signed-off'] };
    const signer = { name: 'Ann', email: 'ann@example.com' };
    expect(judge(wrapped('Text.'), options)).toMatchObject([{ severity: 'error', fixable: false }]);
    expect(mend(wrapped('Text.'), { ...options, author: signer })).toBe(`${wrapped('Text.')}${SIGN_OFF}\n`);
  });
});

test.each([
  ['a merge', `all: Join them.\n\n${LONG}`, { merge: true }],
  ['a revert', `Revert "net/http: x"\n\nThis reverts CL 1.\n\nReason for revert: ${LONG}`, {}],
  ['a generated change', 'all: regenerate\n\n[git-generate]\ngo generate', {}],
  ['a typo', 'net/http: fix a typo', { changedLines: () => new Map([['src/net/http/server.go', 2]]) }],
])('%s gets not even a note', (_, message, options) => expect(judge(message, options)).toEqual([]));

test('CRLF line ends and no-break spaces change no finding', () => {
  const message = wrapped(`${LONG} \`x\`\n\nfixes 1`);
  expect(judge(message.replaceAll('\n', '\r\n').replaceAll(' ', '\u00a0'))).toEqual(judge(message));
});
