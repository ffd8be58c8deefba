import type { Rule } from '../../rule.ts';
import { hasNotice } from '../notice.ts';

const YEARS = /\b(?:19|20)\d\d(?: ?[-,] ?(?:19|20)\d\d)*\b/;

/** The comment that holds a file's notice, dated `year`, if it stands apart as a paragraph. */
function headerOf(text: string, year: number): string | undefined {
  const paragraphs = text
    .replace(/^\ufeff?(?:#!.*\n)?/, '')
    .replaceAll('\r\n', '\n')
    .split('\n\n');
  const header = paragraphs.slice(0, -1).find(hasNotice)?.trim();
  if (!header) return undefined;
  const isBlock = header.startsWith('/*') && header.indexOf('*/') === header.length - 2;
  const isLines = header
    .split('\n')
    .every((line) => /^(?:\/\/|#)(?:\s|$)/.test(line) && !/^\/\/ (?:Package|\+build) /.test(line));
  return isBlock || isLines ? header.replace(YEARS, String(year)) : undefined;
}

export const copyright: Rule<'newFile'> = {
  id: 'commit/copyright',
  reads: 'newFile',
  levels: { go: 'warning', generic: 'warning' },
  summary: 'a new file has the copyright header of its neighbours',
  reason: 'Where the files of a project carry a header, a new one carries it too, with the year in which it was added.',
  bad: 'package p\n',
  good: '// Copyright 2026 The Go Authors. All rights reserved.\n\npackage p\n',
  guideline: 'https://go.dev/doc/contribute#copyright',
  check({ text, neighbours, year, ageUnknown }) {
    const marked = neighbours.filter(hasNotice);
    if (hasNotice(text) || text.trim() === '' || marked.length * 3 < neighbours.length * 2 || marked.length === 0)
      return [];
    const headers = marked.map((neighbour) => headerOf(neighbour, year));
    // Whose name goes on a file is no matter for a guess.
    const header = headers.find((one) => one && headers.filter((other) => other === one).length * 2 > headers.length);
    const start = /^\ufeff?(?:#!.*\r?\n)?/.exec(text)?.[0].length ?? 0;
    const inserted = `${header}\n\n`.replaceAll('\n', text.includes('\r\n') ? '\r\n' : '\n');
    return [
      {
        line: 1,
        column: 1,
        message: 'This file lacks the copyright header that the files around it have.',
        hint: header
          ? `Begin it with these lines and a blank one:\n${header.replace(/^/gm, '  ')}`
          : `Copy the header from a file beside it, and date it ${year}.`,
        edits: header && !ageUnknown ? [{ start, end: start, text: inserted }] : undefined,
      },
    ];
  },
};
