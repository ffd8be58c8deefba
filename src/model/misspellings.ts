// Finds misspelled words, doubled words and wrong articles in prose. Whatever might be a name, a quotation or code is left alone.
import type { Problem } from './finding.ts';

/** The corrections of a lower-case word, likeliest first; none if it is not a known misspelling. */
export type Misspellings = (word: string) => readonly string[];

export interface Typo extends Pick<Problem, 'message' | 'hint' | 'suggestion' | 'edits'> {
  offset: number;
}

/** Letters with white space or a sentence's punctuation on both sides, unlike those of `os.Exit`, `f(x)` or `a/b`. */
const WORD = /(?<=(?:^|\s)\(?)[A-Za-z][a-z]*(?=[.,;:!?)]{0,3}(?:\s|$))/g;
const QUOTED = /"[^"]{0,200}"|`[^`]{0,200}`|“[^”]{0,200}”|(?<!\w)'[^'\n]{1,80}'(?!\w)/g;
/** Other words are often doubled on purpose: "that that", "the file named name name". */
const NEVER_DOUBLED = new Set(
  'a an and are as at be been but by can for from has have if in is it not of on or should the this to was we when which will with'.split(
    ' ',
  ),
);
/** After a verb, the first of "in in" or "it it" belongs to that verb: "is passed in in a register". */
const PARTICLE = /^(?:in|on|it|this)$/;
const VERB = /(?:ed|ing|^(?:log|sign|opt|pass|fill|built|turn|use|do|need|call|see|have|set|find|it|them))$/;

/** Searches sorted lines of the form "wrong<tab>right,right". */
export function searchSorted(list: string, word: string): string[] {
  let [low, high] = [0, list.length];
  while (low < high) {
    const start = list.lastIndexOf('\n', ((low + high) >> 1) - 1) + 1;
    const end = list.indexOf('\n', start);
    const [listed = '', corrections = ''] = list.slice(start, end).split('\t');
    if (listed === word) return corrections.split(',');
    if (listed < word) low = end < 0 ? high : end + 1;
    else high = start;
  }
  return [];
}

function isAnagram(a: string, b: string): boolean {
  return [...a].sort().join('') === [...b].sort().join('');
}

/** A word of three letters or fewer is taken for an abbreviation, unless it is just out of order, as "teh" is. */
function correctionsOf(word: string, list: Misspellings): readonly string[] {
  if (word.length < 3) return [];
  const corrections = list(word.toLowerCase());
  return word.length > 3 ? corrections : corrections.filter((right) => isAnagram(right, word.toLowerCase()));
}

function misspelled(word: string, offset: number, corrections: readonly string[]): Typo {
  const cased = corrections.map((right) =>
    /^[A-Z]/.test(word) ? right.charAt(0).toUpperCase() + right.slice(1) : right,
  );
  const suggestion = cased.length === 1 ? cased[0] : undefined;
  return {
    offset,
    message: `'${word}' is misspelled.`,
    hint: `Write ${cased
      .slice(0, 3)
      .map((right) => `'${right}'`)
      .join(' or ')}.`,
    suggestion,
    edits: suggestion ? [{ start: offset, end: offset + word.length, text: suggestion }] : undefined,
  };
}

function doubled(text: string, base: number, first: RegExpExecArray, { 0: word, index }: RegExpExecArray): Typo {
  const [firstEnd, end] = [first.index + word.length, index + word.length];
  // Across a line break the break stays, and with it whatever opens the second line.
  const isBroken = text.slice(firstEnd, index).includes('\n');
  const [from, to] = isBroken ? [index, end + 1] : [firstEnd, end];
  return {
    offset: base + index,
    message: `'${word}' is written twice.`,
    hint: 'Delete one.',
    edits: isBroken && text[end] !== ' ' ? undefined : [{ start: base + from, end: base + to, text: '' }],
  };
}

function areNeighbours(text: string, first: RegExpExecArray, second: RegExpExecArray): boolean {
  return /^(?: | *\n *)$/.test(text.slice(first.index + first[0].length, second.index));
}

function repeats(text: string, first: RegExpExecArray, second: RegExpExecArray, before = ''): boolean {
  const [word] = second;
  // "A a" is more often a name and an article than a mistake.
  if (!NEVER_DOUBLED.has(word) || first[0].toLowerCase() !== word || first[0] === 'A') return false;
  if (PARTICLE.test(word) && VERB.test(before.toLowerCase())) return false;
  return areNeighbours(text, first, second);
}

/** Spellings that leave no doubt of the first sound. 'a' may also be a variable: "a equals b", "a after b". */
const TAKES_AN =
  /^(?!eu|ewe|on[ce]|(?:above|after|again|against|along|among|around|ahead|either|equal|every|inside|outside|instead|onto|other|otherwise)$)[aeio][a-z]{3,}(?<![^s]s|ly)$/;
const TAKES_A = /^(?:[bcdgjkpqtvwzBCDGJKPQTVWZ][a-z]+|[flmnrs][aeiou][a-z]{2,})$/;

function wrongArticle(text: string, base: number, article: RegExpExecArray, next: RegExpExecArray): Typo | undefined {
  const [{ 0: typed, index }, [word]] = [article, next];
  const suggestion =
    typed === 'a' && TAKES_AN.test(word) ? 'an' : /^[Aa]n$/.test(typed) && TAKES_A.test(word) && typed.charAt(0);
  if (!suggestion || !areNeighbours(text, article, next)) return undefined;
  // No fix: 'an' is as often meant for 'and' or 'any'.
  return {
    offset: base + index,
    message: `'${typed}' does not go with '${word}'.`,
    hint: `Write '${suggestion} ${word}', if the article is meant.`,
  };
}

/** Capitals inside a sentence mark a name. */
function isProperNoun(text: string, { 0: word, index }: RegExpExecArray): boolean {
  return /^[A-Z]/.test(word) && /[\w,]\s+\(?$/.test(text.slice(Math.max(index - 8, 0), index));
}

/** The mistakes in a paragraph that begins at offset `base` of its file or message. `isName` tells of words that the code around it uses. */
export function findTypos(
  paragraph: string,
  base: number,
  list: Misspellings,
  isName: (word: string) => boolean,
): Typo[] {
  const text = paragraph.replace(QUOTED, (quoted) => '_'.repeat(quoted.length));
  const words = [...text.matchAll(WORD)];
  return words.flatMap((match, at) => {
    const previous = words[at - 1];
    if (previous && repeats(text, previous, match, words[at - 2]?.[0])) return [doubled(text, base, previous, match)];
    const corrections = correctionsOf(match[0], list);
    if (corrections.length === 0) return (previous && wrongArticle(text, base, previous, match)) ?? [];
    if (isProperNoun(text, match) || isName(match[0])) return [];
    return [misspelled(match[0], base + match.index, corrections)];
  });
}
