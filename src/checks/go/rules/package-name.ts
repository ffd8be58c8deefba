import type { Problem } from '../../../model/finding.ts';
import { isPublic, opensPackage } from '../../comment/audience.ts';
import type { Rule } from '../../rule.ts';
import { type CodeFacts, isTestFile } from '../facts.ts';

const MEANINGLESS = /^(?:utils?|common|misc|helpers?|interfaces)$/;

function repeatedNames(facts: CodeFacts, name: string): Problem[] {
  const { file, touched, isNew } = facts;
  const repeat = new RegExp(`^${name}`, 'i');
  const types = touched.filter((each) => each.kind === 'type' && isPublic(facts, each) && isNew(each));
  return types.flatMap(({ start, names: [type = ''] }) => {
    const rest = type.replace(repeat, '');
    if (rest === type || !/^[A-Z][a-z]/.test(rest)) return [];
    return {
      ...file.lines.positionAt(start),
      message: `Users will write ${name}.${type}, which says "${name}" twice.`,
      hint: `Call it ${rest}, if that is free.`,
    };
  });
}

export const packageName: Rule<'goFile'> = {
  id: 'go/package-name',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: "a package's name says what it offers, and its types do not repeat it",
  reason: "The package's name is part of every use: zip.Reader, not zip.ZipReader or util.Reader.",
  bad: 'package ring\n\n// A RingBuffer is a queue.\ntype RingBuffer struct{}\n',
  good: 'package ring\n\n// A Buffer is a queue.\ntype Buffer struct{}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#package-names',
  appliesTo: (facts) => !isTestFile(facts),
  check(facts) {
    const { clause, lines } = facts.file;
    const name = clause?.names[0];
    if (!clause || !name) return [];
    if (!MEANINGLESS.test(name) || !opensPackage(facts)) return repeatedNames(facts, name);
    return [
      {
        ...lines.positionAt(clause.start),
        message: `"${name}" does not say what this new package offers.`,
        hint: 'Name it after what it does, or put the code beside its user.',
      },
    ];
  },
};
