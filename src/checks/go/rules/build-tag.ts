import { preambleOf } from '../../../go/cgo.ts';
import { linesOf } from '../../../go/comments.ts';
import { tagsOf } from '../../../go/constraint.ts';
import { ARCHITECTURES, SYSTEMS } from '../../../go/platforms.ts';
import type { Rule } from '../../rule.ts';
import { constraintOf } from '../build-lines.ts';
import { editDistance, isTransposition } from '../edit-distance.ts';

/** What other tools call Go's platforms. */
const OTHER_NAMES = new Map([
  ...['macos', 'macosx', 'osx'].map((name) => [name, 'darwin'] as const),
  ...['win32', 'win64'].map((name) => [name, 'windows'] as const),
  ...['x86_64', 'x64'].map((name) => [name, 'amd64'] as const),
  ...['x86', 'i386', 'i686'].map((name) => [name, '386'] as const),
  ['aarch64', 'arm64'],
  ['loongarch64', 'loong64'],
]);

/** One letter away from these lie ordinary words, such as "unit" and "spark". */
const NEAR_WORDS = ['unix', 'wasm', 'cgo', 'race', 'sparc', 'riscv', 'plan9'];

function tagMeantBy(tag: string): string | undefined {
  const known = [...SYSTEMS, ...ARCHITECTURES, ...NEAR_WORDS, 'ignore', 'purego', 'gccgo'];
  // "ignored" keeps a file out just as well as "ignore".
  if (known.includes(tag) || tag.startsWith('ignore')) return undefined;
  const release = /^go(?:1_?|\.1\.|\.)?(\d\d)$|^go1\.(\d+)\.\d+$/.exec(tag);
  if (release) return `go1.${release[1] ?? release[2]}`;
  const lower = tag.toLowerCase();
  const letters = (word: string): string => word.replace(/\d/g, '');
  const isSlipFor = (word: string): boolean => {
    if (lower === word || (word.length > 3 && isTransposition(lower, word))) return true;
    // Another number is likely a platform that is newer than gcr, such as wasip2.
    const renumbered = letters(lower) === letters(word) && word !== 'amd64' && word !== 'arm64';
    return word.length > 4 && !NEAR_WORDS.includes(word) && !renumbered && editDistance(lower, word) === 1;
  };
  return OTHER_NAMES.get(lower) ?? known.find(isSlipFor);
}

export const buildTag: Rule<'goFile'> = {
  id: 'go/build-tag',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'platforms in constraints are spelt as Go spells them',
  reason: 'Any word is a valid tag, so a misspelt one is simply never set, and the file or the #cgo line is left out.',
  bad: '//go:build linxu\n\npackage p\n',
  good: '//go:build linux\n\npackage p\n',
  guideline: 'https://pkg.go.dev/cmd/go#hdr-Build_constraints',
  check({ file }) {
    const stated = constraintOf(file);
    const used = new Set(stated ? tagsOf(stated.constraint) : []);
    const places = [
      ...linesOf(stated?.comments ?? []).map(({ text, line }) => ({
        line,
        tags: text.split(/[^\w.]+/).filter((word) => used.has(word)),
      })),
      ...linesOf(preambleOf(file)).map(({ text, line }) => ({
        line,
        tags:
          /^\s*#cgo\s([^:]*):/
            .exec(text)?.[1]
            ?.match(/[\w.]+/g)
            ?.slice(0, -1) ?? [],
      })),
    ];
    return places.flatMap(({ line, tags }) =>
      [...new Set(tags)].flatMap((tag) => {
        const meant = tagMeantBy(tag);
        if (!meant) return [];
        return {
          line,
          column: file.lines.textOf(line).indexOf(tag) + 1,
          message: `Go never sets the tag "${tag}", which looks like a slip for "${meant}".`,
          hint: `Write ${meant}.`,
          suggestion: meant,
        };
      }),
    );
  },
};
