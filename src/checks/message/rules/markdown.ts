import type { TextEdit } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES, type MessageFacts } from '../facts.ts';
import { type Line, runsOf } from '../text/parse.ts';

interface Markup {
  name: string;
  edit: TextEdit;
}

/** Code of several words needs quotes to stand out from the sentence. */
function plainCode(code: string): string {
  if (!/\s/.test(code) || /^".*"$/s.test(code)) return code;
  return code.includes('"') ? `'${code}'` : `"${code}"`;
}

function plainLink(label: string, url: string): string {
  return label === '' || label === url ? url : `${label} (${url})`;
}

const INLINE: [name: string, pattern: RegExp, plain: (first: string, second: string) => string][] = [
  ['backticks', /(?<!`)(``?)([^`\s](?:[^`]{0,300}[^`\s])?)\1(?!`)/g, (_, code) => plainCode(code)],
  ['backticks', /(?<!`)```([^`\n]{1,300})```(?!`)/g, (code) => plainCode(code.trim())],
  ['link', /!?\[([^[\]]{0,300})\]\((https?:\/\/(?:[^\s()]|\([^\s()]{0,99}\)){1,2000})\)/g, plainLink],
  ['bold type', /(?<=^|[\s(])\*\*([A-Za-z](?:[^*\n]{0,200}[^*\s])?)\*\*(?=$|[\s.,:;)])/g, (words) => words],
  ['heading', /^#{2,6} +(\S.{0,200})$/gm, (title) => (/[:.?!]$/.test(title.trimEnd()) ? title : `${title.trimEnd()}:`)],
];

function inlineMarkup({ text, body }: MessageFacts): Markup[] {
  // Tables, indented code and output are quoted as they were, backticks and all.
  return runsOf(body.filter(({ kind }) => kind === 'prose')).flatMap((run) => {
    const offset = run[0]?.start ?? 0;
    const paragraph = text.slice(offset, run.at(-1)?.end);
    return INLINE.flatMap(([name, pattern, plain]) =>
      [...paragraph.matchAll(pattern)].map(({ 0: whole, 1: first = '', 2: second = '', index }) => ({
        name,
        edit: { start: offset + index, end: offset + index + whole.length, text: plain(first, second) },
      })),
    );
  });
}

/** Turns the block that `open` starts into an indented one, set off by blank lines. */
function unfence(lines: Line[], open: Line): { markup: Markup; last: Line } {
  let after = open.index + 1;
  while (lines[after]?.kind === 'verbatim') after++;
  const code = lines.slice(open.index + 1, after);
  const last = (lines[after]?.kind === 'fence' ? lines[after] : code.at(-1)) ?? open;
  const gap = (neighbour: Line | undefined): string[] => (neighbour && neighbour.kind !== 'blank' ? [''] : []);
  const indented = code.map(({ text }) => (text.trim() === '' ? '' : `\t${text}`));
  const text = [...gap(lines[open.index - 1]), ...indented, ...gap(lines[last.index + 1])].join('\n');
  return { markup: { name: 'code fence', edit: { start: open.start, end: last.end, text } }, last };
}

function fences({ lines }: MessageFacts): Markup[] {
  const found: Markup[] = [];
  let done = -1;
  for (const line of lines) {
    if (line.kind !== 'fence' || line.index <= done) continue;
    const { markup, last } = unfence(lines, line);
    found.push(markup);
    done = last.index;
  }
  return found;
}

export const markdown: Rule<'message'> = {
  id: 'message/markdown',
  reads: 'message',
  levels: { go: 'warning', generic: 'off' },
  summary: 'the body is plain text, not Markdown',
  reason:
    'Neither git nor Gerrit renders Markdown in a commit message, so the marks stay as clutter. Indent code, ' +
    'write links out, and leave identifiers bare. A single pair of backticks is only a note.',
  bad: 'net/http: fix the idle timeout\n\nThe timer behind `IdleTimeout` was **never** reset.',
  good: 'net/http: fix the idle timeout\n\nThe timer behind IdleTimeout was never reset.',
  guideline: GUIDELINES.message,
  appliesTo: allBut('merge'),
  check(facts) {
    const found = [...fences(facts), ...inlineMarkup(facts)].sort((a, b) => a.edit.start - b.edit.start);
    const start = found[0]?.edit.start;
    const line = start === undefined ? undefined : facts.lines.find(({ end }) => end > start);
    if (start === undefined || !line) return [];
    const names = [...new Set(found.map(({ name }) => name))].join(', ');
    return [
      {
        ...at(line, start - line.start),
        message: `The body uses Markdown (${names}), which is not rendered in a commit message.`,
        hint: 'Use plain text: bare identifiers, links written out, and code indented by a tab.',
        edits: found.map(({ edit }) => edit),
        atMost: found.length === 1 && names === 'backticks' ? 'note' : undefined,
      },
    ];
  },
};
