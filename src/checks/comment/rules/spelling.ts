import { type GoComment, linesOf } from '../../../go/comments.ts';
import { lazy } from '../../../model/lazy.ts';
import { findTypos } from '../../../model/misspellings.ts';
import type { Rule } from '../../rule.ts';
import { isForMachines, readsAsCode } from '../prose.ts';

/** An example's output and a licence are kept as they are. */
const VERBATIM = /^\/[/*]\s*(?:(?:unordered )?output:|copyright\b|SPDX-)/i;

/** The text of an error or of a test's failure, up to any escape. */
const ERROR_TEXT = /\b(?:errors\.New|fmt\.Errorf|(?:t|b|tb)\.(?:Error|Fatal|Log|Skip)f?)\("([^"\\\n]*)/g;

function isProse(text: string): boolean {
  const isListItem = /^\s*(?:[-*+•]|\d+[.)]) /.test(text);
  return (isListItem || !/^(?: ?\t| {2})/.test(text)) && !readsAsCode(text);
}

/** The text of a group of comments with all but its prose blanked, so that offsets hold. */
function proseOf(group: GoComment[]): string {
  const start = group[0]?.start ?? 0;
  let text = '';
  for (const line of linesOf(group)) {
    const gap = line.start - start - text.length;
    text += '\n'.padEnd(gap) + (isProse(line.text) ? line.text : '_'.repeat(line.text.length));
  }
  return text;
}

export const spelling: Rule<'goFile'> = {
  id: 'comment/spelling',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'no common misspellings or doubled words',
  reason:
    'Comments become documentation, and the texts of errors are read too. Only words on a list of known misspellings are reported. Quotations, indented ' +
    'code, the output of examples and names that the file uses are left alone.',
  bad: 'package p\n\n// idle holds the conection between requests.\nvar idle int\n',
  good: 'package p\n\n// idle holds the connection between requests.\nvar idle int\n',
  guideline: 'https://go.dev/doc/comment',
  check({ file, misspellings }) {
    const names = lazy(() => new Set(file.code.toLowerCase().match(/\w+/g)));
    const isName = (word: string): boolean => names().has(word.toLowerCase());
    const groups = file.comments.filter(({ index }) => index === 0).map(({ group }) => group);
    const inComments = groups.flatMap((group) => {
      const verbatimFrom = group.findIndex(({ text }) => VERBATIM.test(text));
      const own = verbatimFrom < 0 ? group : group.slice(0, verbatimFrom);
      const written = own.filter((comment) => !isForMachines(file, comment));
      return findTypos(proseOf(written), written[0]?.start ?? 0, misspellings, isName);
    });
    const calls = [...file.text.matchAll(ERROR_TEXT)].filter(({ index }) => file.code[index] === file.text[index]);
    // Other code may compare an error's text, so that is never changed unasked.
    const inErrors = calls
      .flatMap(({ 0: call, 1: text = '', index }) =>
        findTypos(text, index + call.length - text.length, misspellings, isName),
      )
      .map((typo) => ({ ...typo, edits: undefined }));
    return [...inComments, ...inErrors].map(({ offset, ...typo }) => ({ ...file.lines.positionAt(offset), ...typo }));
  },
};
