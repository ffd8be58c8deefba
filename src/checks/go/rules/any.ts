import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { mayUseGo } from '../build-lines.ts';

/** Whether the file seems to declare something of its own called any. */
function shadowsAny(code: string): boolean {
  return /\b(?:var|const|type|func) any\b|\bany(?:, \w+){0,5} :=|(?:[(,] ?|\t)any (?:[\w*[]|=)/.test(code);
}

export const any: Rule<'goFile'> = {
  id: 'go/any',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'new code says any, not interface{}',
  reason: 'Since Go 1.18 the two are the same type, and the Go project writes the short one.',
  bad: 'package p\n\nvar cache map[string]interface{}\n',
  good: 'package p\n\nvar cache map[string]any\n',
  guideline: 'https://go.dev/doc/go1.18#generics',
  check(facts) {
    const { text, code, lines, declarations } = facts.file;
    // The text is compared as well, since a comment between the braces is worth keeping.
    const uses = [...code.matchAll(/\binterface ?\{ ?\}/g)].filter((use) => text.startsWith(use[0], use.index));
    if (uses.length === 0 || !mayUseGo(18, facts) || declarations.some(({ names }) => names.includes('any'))) return [];
    const safe = !shadowsAny(code);
    const byLine = new Map<number, Problem>();
    for (const { 0: spelt, index } of uses) {
      const position = lines.positionAt(index);
      const problem = byLine.get(position.line) ?? {
        ...position,
        message: 'Since Go 1.18, interface{} is written any.',
        hint: 'Write any.',
        suggestion: 'any',
        edits: safe ? [] : undefined,
      };
      problem.edits?.push({ start: index, end: index + spelt.length, text: 'any' });
      byLine.set(position.line, problem);
    }
    return [...byLine.values()];
  },
};
