import type { Outline } from '../../../go/outline.ts';
import { listAt } from '../../../go/signature.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { type CodeFacts, isTestFile } from '../facts.ts';

/** "expected %d, got %d". A message that prints only what it got has no order to get wrong. */
const WANT_FIRST =
  /\b(?:want(?:ed)?|expect(?:ed|ing|s)?)\b[^%]{0,40}%.{0,80}?\b(?:got|actual|have|found|received)\b[^%]{0,30}%/i;

function wantFirst({ file: { code, text, lines }, isNewText }: CodeFacts): Problem[] {
  return [...code.matchAll(/\b(?:t|b|f|tb)\.(?:Errorf|Fatalf)\(\s*("~*")/dg)].flatMap(({ indices }) => {
    const [start = 0, end] = indices?.[1] ?? [];
    const format = text.slice(start, end);
    const at = format.search(WANT_FIRST);
    if (at < 0 || /\bgot\b|= ?%/i.test(format.slice(0, at)) || !isNewText(start, format)) return [];
    return {
      ...lines.positionAt(start),
      message: 'A failing test prints what it got before what it wanted.',
      hint: 'Write it like "Parse(%q) = %v, want %v", and swap the arguments to match.',
    };
  });
}

/** cmp.Diff marks its first argument with a minus. */
function wrongKeys({ code, text, lines }: Outline): Problem[] {
  return [...code.matchAll(/\bcmp\.Diff(?=\()/g)].flatMap(({ 0: callee, index }) => {
    const { items, end } = listAt(code, index + callee.length);
    const [first, second] = items.map((item) => /got|want/i.exec(code.slice(item.start, item.end))?.[0].toLowerCase());
    const line = lines.lineAt(end) + 1;
    const key = /-(got|want),? \+(?:got|want)/.exec(lines.textOf(line));
    const minus = first ?? (second && (second === 'got' ? 'want' : 'got'));
    if (!key || !minus || first === second || key[1] === minus) return [];
    const start = text.indexOf(key[0], lines.startOf(line));
    const right = minus === 'got' ? '-got +want' : '-want +got';
    return {
      ...lines.positionAt(start),
      causes: [lines.lineAt(index)],
      message: `The key says "${key[0]}", but cmp.Diff puts the minus on its first argument.`,
      hint: `Write "${right}", or swap the arguments.`,
      edits: [{ start, end: start + key[0].length, text: right }],
    };
  });
}

export const gotWant: Rule<'goFile'> = {
  id: 'go/got-want',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a test failure says got before want',
  reason: 'Go tests print the actual value first and the expected one second. The key to a diff says which is which.',
  bad: 'package p\n\nimport "testing"\n\nfunc TestLen(t *testing.T) {\n\tif n := len("ab"); n != 2 {\n\t\tt.Errorf("expected %d, got %d", 2, n)\n\t}\n}\n',
  good: 'package p\n\nimport "testing"\n\nfunc TestLen(t *testing.T) {\n\tif n := len("ab"); n != 2 {\n\t\tt.Errorf("len = %d, want %d", n, 2)\n\t}\n}\n',
  guideline: 'https://go.dev/wiki/TestComments#got-before-want',
  appliesTo: isTestFile,
  check: (facts) => [...wantFirst(facts), ...wrongKeys(facts.file)],
};
