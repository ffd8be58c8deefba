import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';
import { isTestFile } from '../facts.ts';

const example = (failure: string): string =>
  `package p\n\nimport "os"\n\nfunc clean() error {\n\tif err := os.Remove("x"); err != nil {\n\t\t${failure}\n\t}\n\treturn nil\n}\n`;

export const panic: Rule<'goFile'> = {
  id: 'go/panic',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a function that can return an error does not panic with one',
  reason: 'A panic is for what cannot happen. gcr takes a comment beside it or above it as saying so.',
  bad: example('panic(err)'),
  good: example('return err'),
  guideline: 'https://go.dev/wiki/CodeReviewComments#dont-panic',
  appliesTo: (facts) => !isTestFile(facts) && facts.file.code.includes('panic(err'),
  check({ file }) {
    const fallible = functionsAmong(file, file.declarations).filter(({ results }) => /\berror\)?$/.test(results));
    return fallible.flatMap(({ name, body }) => {
      // A panic in a function literal may have no way to return the error.
      if (/\bfunc\(/.test(file.code.slice(body.start, body.end))) return [];
      const panics = file.text
        .slice(body.start, body.end)
        .matchAll(/(?<=\{\r?\n\t+)panic\(err(?:\.Error\(\))?\)\r?$/gm);
      return [...panics].map(({ index }) => ({
        ...file.lines.positionAt(body.start + index),
        message: `${name} can return this error, but panics with it.`,
        hint: 'Return it, or say in a comment why it cannot happen.',
      }));
    });
  },
};
