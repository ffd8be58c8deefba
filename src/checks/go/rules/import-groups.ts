import { looksStandard, pathOf } from '../../../go/imports.ts';
import type { Declaration, Outline } from '../../../go/outline.ts';
import type { Problem, TextEdit } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import type { CodeFacts } from '../facts.ts';

function isStandard({ module }: CodeFacts, spec: Declaration): boolean {
  const path = pathOf(spec);
  const isOwn = module && module.path !== 'cmd' && `${path}/`.startsWith(`${module.path}/`);
  return looksStandard(path) && !isOwn;
}

/** The runs of imports that blank lines set apart. */
function paragraphsOf({ text }: Outline, specs: Declaration[]): Declaration[][] {
  const paragraphs: Declaration[][] = [];
  for (const [at, spec] of specs.entries()) {
    if (at === 0 || /\n\s*\n/.test(text.slice(specs[at - 1]?.end, spec.start))) paragraphs.push([]);
    paragraphs.at(-1)?.push(spec);
  }
  return paragraphs;
}

/** Moves the standard library to a first paragraph, and keeps the others. Comments would have to move too. */
function regrouped(facts: CodeFacts, specs: Declaration[]): TextEdit[] | undefined {
  const { text, comments, lines } = facts.file;
  const [start, end] = [specs[0]?.group?.start ?? 0, specs.at(-1)?.end ?? 0];
  if (comments.some((comment) => comment.start > start && comment.line <= lines.lineAt(end))) return undefined;
  const others = paragraphsOf(facts.file, specs).map((each) => each.filter((spec) => !isStandard(facts, spec)));
  const paragraphs = [specs.filter((spec) => isStandard(facts, spec)), ...others]
    .filter((each) => each.length > 0)
    .map((each) => each.toSorted((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1)))
    .map((each) => each.map((spec) => text.slice(spec.start, spec.end)).join('\n\t'));
  return [{ start: specs[0]?.start ?? end, end, text: paragraphs.join('\n\n\t') }];
}

function problemIn(facts: CodeFacts, specs: Declaration[]): Problem | [] {
  const { file, isNewText } = facts;
  // One that is imported for its effects, or with a dot, often stands apart on purpose.
  const plain = specs.filter((spec) => !/^[_.]\s/.test(file.code.slice(spec.start, spec.end)));
  const paragraphs = paragraphsOf(file, specs).map((each) => each.filter((spec) => plain.includes(spec)));
  const isMisplaced = (spec: Declaration): boolean => {
    if (isStandard(facts, spec)) return plain.some((other) => other.start < spec.start && !isStandard(facts, other));
    return paragraphs.some((each) => each.includes(spec) && each.some((other) => isStandard(facts, other)));
  };
  const stray = plain.find((spec) => isNewText(spec.start, `"${pathOf(spec)}"`) && isMisplaced(spec));
  if (!stray) return [];
  return {
    ...file.lines.positionAt(stray.start),
    message: "The standard library's imports come first, in a group of their own.",
    hint: isStandard(facts, stray)
      ? `Move "${pathOf(stray)}" to the first group, and put a blank line below that.`
      : `Move "${pathOf(stray)}" to a later group, after a blank line.`,
    edits: regrouped(facts, specs),
  };
}

/** No file has a longer list that a person wrote. */
const MOST_IMPORTS = 200;

export const importGroups: Rule<'goFile'> = {
  id: 'go/import-groups',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'the standard library is imported first, in its own group',
  reason: 'gofmt sorts each group of imports, but leaves the grouping to you or to goimports.',
  bad: 'package p\n\nimport (\n\t"example.com/m/q"\n\t"fmt"\n)\n\nvar s = fmt.Sprint(q.N)\n',
  good: 'package p\n\nimport (\n\t"fmt"\n\n\t"example.com/m/q"\n)\n\nvar s = fmt.Sprint(q.N)\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#imports',
  appliesTo: ({ file }) =>
    file.imports.length <= MOST_IMPORTS && file.imports.every((spec) => pathOf(spec) !== 'C' || !spec.group),
  check(facts) {
    const { imports } = facts.file;
    const groups = new Set(imports.flatMap(({ group }) => group ?? []));
    return [...groups].flatMap((group) =>
      problemIn(
        facts,
        imports.filter((spec) => spec.group === group),
      ),
    );
  },
};
