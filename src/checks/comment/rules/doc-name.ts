import type { Declaration } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import { editDistance } from '../../go/edit-distance.ts';
import type { CodeFacts } from '../../go/facts.ts';
import type { Rule } from '../../rule.ts';
import { isEntryPoint, isImportable, isPublic, isStandardMethod } from '../audience.ts';
import { type Doc, docOf, isAside, readsAsCode } from '../prose.ts';

function openingWords({ lines }: Doc): string[] {
  const opening = lines.slice(0, 2).map(({ text }) => text.slice(0, 200));
  return opening.join(' ').match(/[\w\x80-\u1fff]+/g) ?? [];
}

export function opensWithName(doc: Doc, { kind, names, receiver }: Declaration): boolean {
  const words = openingWords(doc);
  if (kind === 'package') return words[0] === 'Package' && words[1] === names[0];
  const skipped = /^(?:A|An|The|a|an|the)$/.test(words[0] ?? '') || words[0] === receiver;
  return names.includes(words[0] ?? '') || (skipped && names.includes(words[1] ?? ''));
}

/** Whether the comment opens with some other name, as after a rename or a copy. */
function isStale([word = '', verb = '']: string[], name: string): boolean {
  if (word.toLowerCase() === name.toLowerCase()) return true;
  const describes = /^(?:[a-z]+s|has)$/.test(verb) && !/^(?:as|this|its)$/.test(verb);
  const isIdentifier = /[a-z\d][A-Z]/.test(word) || (/^[a-z]/.test(word) && /^(?:returns|reports)$/.test(verb));
  if (/^(?:this|it|also|always|only|never|func|function|method|helper)$/.test(word)) return false;
  return describes && (isIdentifier || (name.length > 4 && editDistance(word, name) === 1));
}

function isMiscased([word = '', verb = '']: string[], name: string): boolean {
  return word !== name && word.toLowerCase() === name.toLowerCase() && /^(?:[a-z]+s|has)$/.test(verb);
}

/** Inside a group of values, a comment is as often a heading for several. */
function isHeading({ group, kind }: Declaration): boolean {
  return group !== undefined && kind !== 'type';
}

function problemWith(facts: CodeFacts, declaration: Declaration, doc: Doc): Problem | undefined {
  const { kind, names, line } = declaration;
  const [name = ''] = names;
  const words = openingWords(doc);
  const [word = ''] = words;
  const stale = kind !== 'package' && isStale(words, name);
  const heading = isHeading(declaration);
  const isExcused = stale ? heading && names.length > 1 : heading || isEntryPoint(facts, declaration);
  if (isExcused) return undefined;
  const wanted = kind === 'package' ? `Package ${name}` : name;
  const start = doc.first.start + Math.max(0, doc.first.text.indexOf(word));
  const matters = isPublic(facts, declaration) && !isStandardMethod(declaration);

  return {
    ...facts.file.lines.positionAt(start),
    causes: kind !== 'package' && facts.isNew(declaration) ? [line] : [],
    message: stale
      ? `This comment opens with ${word}, but it documents ${name}.`
      : `A doc comment opens with the name that it documents, here "${wanted}".`,
    hint: `Begin it "// ${wanted} ..." and go on as a sentence.`,
    suggestion: wanted,
    edits:
      isMiscased(words, name) && doc.first.text.includes(word)
        ? [{ start, end: start + word.length, text: name }]
        : undefined,
    atMost: matters || (stale && !heading) ? undefined : 'note',
  };
}

export const docName: Rule<'goFile'> = {
  id: 'comment/doc-name',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a doc comment opens with the declared name',
  reason:
    'Doc comments are read apart from the code, in search results and in go doc, so each names its subject. ' +
    '"A", "An" or "The" may come first.',
  bad: 'package p\n\n// Returns the sum of a and b.\nfunc Add(a, b int) int { return a + b }\n',
  good: 'package p\n\n// Add returns the sum of a and b.\nfunc Add(a, b int) int { return a + b }\n',
  guideline: 'https://go.dev/doc/comment',
  check(facts) {
    const { file } = facts;
    const subjects = facts.touched.filter(({ kind }) => kind !== 'package' || isImportable(facts));
    return subjects.flatMap((declaration) => {
      const doc = docOf(file, declaration);
      if (!doc || opensWithName(doc, declaration) || isAside(doc) || readsAsCode(doc.first.text)) return [];
      return problemWith(facts, declaration, doc) ?? [];
    });
  },
};
