import { localName, pathOf } from '../../../go/imports.ts';
import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';
import { isTestFile } from '../facts.ts';

const MAKES_SECRET = /^(?:[Nn]ew|[Gg]en|[Mm]ake|[Rr]and)\w*(?:Key|Secret|Token|Password|Nonce|Salt)$/;

const example = (path: string, value: string): string =>
  `package p\n\nimport "${path}"\n\nfunc newKey() any {\n\treturn rand.${value}()\n}\n`;

export const cryptoRand: Rule<'goFile'> = {
  id: 'go/crypto-rand',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'keys do not come from math/rand',
  reason: "math/rand's numbers can be predicted. gcr goes by the function's name, such as newKey or generateToken.",
  bad: example('math/rand', 'Uint64'),
  good: example('crypto/rand', 'Text'),
  guideline: 'https://go.dev/wiki/CodeReviewComments#crypto-rand',
  appliesTo: (facts) => !isTestFile(facts),
  check({ file }) {
    const weak = file.imports.find((spec) => /^math\/rand(?:\/v2)?$/.test(pathOf(spec)));
    if (!weak) return [];
    const use = new RegExp(`(?<![\\w.])${localName(file, weak)}\\.[A-Z]`);
    return functionsAmong(file, file.declarations).flatMap(({ name, body }) => {
      const at = MAKES_SECRET.test(name) ? file.code.slice(body.start, body.end).search(use) : -1;
      if (at < 0) return [];
      return {
        ...file.lines.positionAt(body.start + at),
        message: `${name} uses math/rand, whose numbers can be predicted.`,
        hint: 'Use crypto/rand for anything secret.',
      };
    });
  },
};
