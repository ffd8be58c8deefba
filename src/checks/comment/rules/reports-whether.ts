import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';
import { docOf, sentencesOf } from '../prose.ts';

const OTHER_WORDING =
  /^( ?\S+ )(returns (?:true (?:iff?|when)|whether|if)|(?:reports|checks|tells|determines|indicates) (?:if|true if)|(?:checks|tells|determines|indicates) whether)\b(?! and only)/;

export const reportsWhether: Rule<'goFile'> = {
  id: 'comment/reports-whether',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a function that returns a bool "reports whether"',
  reason: 'Go documentation has one phrase for a boolean result. It needs no "or not", and no "false otherwise".',
  bad: 'package p\n\n// Even returns true if n is even.\nfunc Even(n int) bool { return n%2 == 0 }\n',
  good: 'package p\n\n// Even reports whether n is even.\nfunc Even(n int) bool { return n%2 == 0 }\n',
  guideline: 'https://go.dev/doc/comment#func',
  check({ file, touched, isNewText }) {
    return functionsAmong(file, touched).flatMap(({ declaration, name, results }) => {
      const doc = /^(?:bool|\(\w+ bool\))$/.test(results) ? docOf(file, declaration) : undefined;
      const [, opening = '', wording = ''] = OTHER_WORDING.exec(doc?.first.text ?? '') ?? [];
      if (!doc || opening.trim() !== name || !isNewText(doc.first.start, doc.first.text)) return [];
      const start = doc.first.start + opening.length;
      const prose = doc.lines.map(({ text }) => text).join(' ');
      const fitsAsItIs =
        !/\b(?:false|otherwise|else)\b/i.test(prose) &&
        !/\b(?:returns?|if)\b/.test(sentencesOf(prose)[0]?.replace(wording, '') ?? '');
      return {
        ...file.lines.positionAt(start),
        message: `Go documentation says "reports whether", not "${wording}".`,
        hint: `Write "${name} reports whether ...".`,
        edits: fitsAsItIs ? [{ start, end: start + wording.length, text: 'reports whether' }] : undefined,
      };
    });
  },
};
