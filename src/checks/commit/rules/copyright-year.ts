import type { Rule } from '../../rule.ts';

export const copyrightYear: Rule<'newFile'> = {
  id: 'commit/copyright-year',
  reads: 'newFile',
  levels: { go: 'note', generic: 'off' },
  summary: "a new file's copyright has the year in which it was written",
  reason: 'A header copied from another file brings its year along. Only code that moved keeps an old year.',
  bad: '// Copyright 2009 The Go Authors. All rights reserved.\n\npackage p\n',
  good: '// Copyright 2026 The Go Authors. All rights reserved.\n\npackage p\n',
  guideline: 'https://go.dev/doc/contribute#copyright',
  check({ text, year, ageUnknown }) {
    const [, opening = '', stated = ''] = /^(\W*Copyright )(\d{4}) The \w+ Authors/.exec(text) ?? [];
    if (ageUnknown || !stated || Number(stated) >= year) return [];
    return [
      {
        line: opening.split('\n').length,
        column: opening.length - opening.lastIndexOf('\n'),
        message: `This file is new in ${year}, but its header says ${stated}.`,
        hint: `Write ${year}, unless the code moved here from an older file.`,
      },
    ];
  },
};
