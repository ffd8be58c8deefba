import type { GoComment } from '../../../go/comments.ts';
import { type Declaration, qualifiedName } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import { isIgnored } from '../../go/build-lines.ts';
import type { CodeFacts } from '../../go/facts.ts';
import type { Rule } from '../../rule.ts';
import { isPublic, isStandardMethod, isVisible } from '../audience.ts';
import { docOf } from '../prose.ts';

/** Declarations with no doc comment of their own, less the members of a group that is explained as a whole. */
function undocumented({ file }: CodeFacts): Declaration[] {
  const remarked = new Set(file.comments.filter(({ trailing }) => trailing).map(({ line }) => line));
  let headed: Declaration['group'];
  return file.declarations.filter((declaration) => {
    const { kind, group, line } = declaration;
    if (docOf(file, declaration)) {
      headed = kind === 'type' ? undefined : group;
      return false;
    }
    const isValue = kind === 'const' || kind === 'var';
    return !(group && (group === headed || group.doc.length > 0)) && !((isValue || group) && remarked.has(line));
  });
}

function isExplainedElsewhere(facts: CodeFacts, declaration: Declaration, name: string): boolean {
  if (isStandardMethod(declaration)) return true;
  const { interfaceMethods, implementers, documented } = facts.packageNames();
  const { receiver, kind, start, end } = declaration;
  if (documented.has(qualifiedName(declaration, name))) return true;
  if (receiver) return interfaceMethods.has(name) || implementers.has(receiver);
  // go doc lists the constants of an enumeration under their type.
  const type =
    kind === 'const' && /^\S+ +(\w+) += .*\biota\b/.exec(facts.file.code.slice(start, end).slice(0, 200))?.[1];
  return typeof type === 'string' && documented.has(type);
}

/** A package with this many bare names, such as syscall, mirrors an interface that is documented elsewhere. */
const CUSTOM = 20;
/** In a single file, fewer make it the custom. */
const CUSTOM_OF_A_FILE = 3;

function oldBareNames(facts: CodeFacts): number {
  const isOld = (each: Declaration): boolean => isPublic(facts, each) && !isStandardMethod(each) && !facts.isNew(each);
  return undocumented(facts).filter(isOld).length;
}

/** What reviewers let pass: one more bare name among many, and under --files what old code leaves bare routinely. */
function isCustomary(facts: CodeFacts, { receiver, group }: Declaration): boolean {
  if (facts.packageNames().undocumented >= CUSTOM || oldBareNames(facts) >= CUSTOM_OF_A_FILE) return true;
  if (facts.ageUnknown) return receiver !== undefined || group !== undefined;
  return group !== undefined && facts.file.declarations.some((other) => other.group === group && !facts.isNew(other));
}

function problemWith(facts: CodeFacts, declaration: Declaration, name: string, above: GoComment | undefined): Problem {
  const detached = above?.group[0]?.text.startsWith(`// ${name} `);
  const shown = qualifiedName(declaration, name);
  return {
    ...facts.file.lines.positionAt(declaration.start),
    message: `${shown} is exported, and has no doc comment${detached ? ': a blank line cuts off the one above' : ''}.`,
    hint: detached
      ? 'Delete the blank line.'
      : `Above it${declaration.group ? ' or its group' : ''}, write a sentence that begins "// ${name} ...".`,
    atMost: isCustomary(facts, declaration) ? 'note' : undefined,
  };
}

export const exportedDoc: Rule<'goFile'> = {
  id: 'comment/exported-doc',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a new exported name has a doc comment',
  reason:
    'Users learn a package from its doc comments. Tests, commands, internal packages ' +
    'and methods that satisfy an interface can do without. It is only a note where the names around it have none.',
  bad: 'package p\n\nfunc Add(a, b int) int { return a + b }\n',
  good: 'package p\n\n// Add returns the sum of a and b.\nfunc Add(a, b int) int { return a + b }\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#doc-comments',
  check(facts) {
    if (!facts.touched.some((declaration) => isPublic(facts, declaration)) || isIgnored(facts.file)) return [];
    const lastBefore = new Map(facts.file.comments.map((comment) => [comment.nextCode, comment]));
    const settled = new Set<Declaration['group']>();
    return undocumented(facts).flatMap((declaration) => {
      const { names, group, start } = declaration;
      const name = names.find((name) => isVisible(declaration, name));
      if (!name || (group && settled.has(group))) return [];
      const explained = isExplainedElsewhere(facts, declaration, name);
      if (!explained && !facts.isNew(declaration, name)) return [];
      // One comment serves a whole group of values, so one finding does too.
      if (declaration.kind !== 'type') settled.add(group);
      return explained ? [] : problemWith(facts, declaration, name, lastBefore.get(start));
    });
  },
};
