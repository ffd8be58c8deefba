import { localName, looksStandard, pathOf } from '../../../go/imports.ts';
import type { Declaration } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { type CodeFacts, isTestFile } from '../facts.ts';

/** Directives need the first two, the crypto package's registry the hashes, and the rest is the module's own affair. */
const NEEDED_BLANK = /^(?:embed|unsafe|crypto\/\w+)$|\binternal\//;

function isLibrary(facts: CodeFacts): boolean {
  const { clause, text } = facts.file;
  return !isTestFile(facts) && clause?.names[0] !== 'main' && !/^\/\/go:build tools\b/m.test(text);
}

function problemWith(facts: CodeFacts, spec: Declaration): Pick<Problem, 'message' | 'hint'> | undefined {
  const { file } = facts;
  const path = pathOf(spec);
  const name = localName(file, spec);
  if (!looksStandard(path)) return undefined;
  if (name === '_') {
    const isExplained = file.comments.some(({ endLine }) => endLine === spec.line || endLine === spec.line - 1);
    if (!isLibrary(facts) || NEEDED_BLANK.test(path) || isExplained) return undefined;
    return {
      message: 'An import for its side effects belongs in a command or a test, not in a library.',
      hint: 'Move it there, or say in a comment why it is needed here.',
    };
  }
  const own = /(\w+)(?:\/v\d+)?$/.exec(path)?.[1] ?? '';
  if (name === '.' || name.endsWith(own)) return undefined;
  // A file that mentions the word anywhere else may well have a clash, as may its package.
  const imported = file.imports.filter((other) => other !== spec).map(pathOf);
  if ([file.code, facts.path, ...imported].some((text) => new RegExp(`\\b${own}\\b`).test(text))) return undefined;
  return { message: 'An import is renamed only to avoid a clash.', hint: `Call it ${own}.` };
}

export const importName: Rule<'goFile'> = {
  id: 'go/import-name',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a standard import keeps its name, and is blank only in a command',
  reason: "Readers know a package by its own name. A library's blank import forces side effects on all its users.",
  bad: 'package p\n\nimport str "strings"\n\nvar s = str.ToUpper("a")\n',
  good: 'package p\n\nimport "strings"\n\nvar s = strings.ToUpper("a")\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#imports',
  check: (facts) =>
    facts.file.imports.flatMap((spec) => {
      const problem = facts.isNewText(spec.start, `"${pathOf(spec)}"`) && problemWith(facts, spec);
      return problem ? { ...facts.file.lines.positionAt(spec.start), ...problem } : [];
    }),
};
