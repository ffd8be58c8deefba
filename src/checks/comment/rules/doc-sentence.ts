import type { Rule } from '../../rule.ts';
import { isPublic } from '../audience.ts';
import { type Doc, docOf, isIndented, readsAsCode } from '../prose.ts';
import { opensWithName } from './doc-name.ts';

/** Whether it stops on a plain word. A period after a link, a formula or a list item would do harm. */
function breaksOff({ lines, last }: Doc): boolean {
  const text = last.text.slice(-300);
  if (!/(?:^|\s)[\w\xc0-\u1fff[(][\w\xc0-\u1fff'.()[\]-]*$/.test(text) || /\.[)\]]*$/.test(text)) return false;
  if ((lines.length > 1 && isIndented(last)) || readsAsCode(text)) return false;
  const paragraph = lines.slice(lines.findLastIndex((line) => line.text === '') + 1);
  if (/^ ?[a-z]+: /.test(paragraph[0]?.text ?? '') || text.includes('://')) return false;
  const isAside = /^\s*(?:[-*+#•]|\d+[.)]|\[[^\]]+\]:|(?:TODO|FIXME|BUG|NOTE|Asm|Output)\b)|:$/;
  return !paragraph.some((line) => isAside.test(line.text));
}

export const docSentence: Rule<'goFile'> = {
  id: 'comment/doc-sentence',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a doc comment is a sentence, and ends like one',
  reason:
    'A comment above a declaration is published as prose, so it is written in whole sentences. ' +
    'One to the right of code may be a fragment.',
  bad: 'package p\n\n// Limit is the most that a caller may ask for\nconst Limit = 8\n',
  good: 'package p\n\n// Limit is the most that a caller may ask for.\nconst Limit = 8 // in bytes\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#comment-sentences',
  check(facts) {
    const { file } = facts;
    return facts.touched.flatMap((declaration) => {
      const doc = docOf(file, declaration);
      // One that opens wrongly has to be rewritten anyway, and comment/doc-name says so.
      if (!doc || !breaksOff(doc) || !opensWithName(doc, declaration)) return [];
      const end = doc.last.start + doc.last.text.length;
      const [name] = declaration.names;
      const bare = doc.lines.length === 1 && !doc.last.text.trim().includes(' ');
      return {
        ...file.lines.positionAt(end - 1),
        message: `The doc comment of ${name} ${bare ? 'is not a sentence' : 'does not end with a period'}.`,
        hint: bare ? `Say what ${name} is or does, in a whole sentence.` : 'End it with a period.',
        edits: bare ? undefined : [{ start: end, end, text: '.' }],
        atMost: isPublic(facts, declaration) ? undefined : 'note',
      };
    });
  },
};
