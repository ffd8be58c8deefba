import type { Rule } from '../../rule.ts';
import { mayUseGo } from '../build-lines.ts';

const SUCCESSORS = new Map([
  ['Discard', 'io.Discard'],
  ['NopCloser', 'io.NopCloser'],
  ['ReadAll', 'io.ReadAll'],
  ['ReadDir', 'os.ReadDir'],
  ['ReadFile', 'os.ReadFile'],
  ['TempDir', 'os.MkdirTemp'],
  ['TempFile', 'os.CreateTemp'],
  ['WriteFile', 'os.WriteFile'],
]);

export const ioutil: Rule<'goFile'> = {
  id: 'go/ioutil',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'new code uses io and os, not io/ioutil',
  reason: 'Package io/ioutil is deprecated. Since Go 1.16 all of it is in io and os.',
  bad: 'package p\n\nimport "io/ioutil"\n\nvar data, err = ioutil.ReadFile("x")\n',
  good: 'package p\n\nimport "os"\n\nvar data, err = os.ReadFile("x")\n',
  guideline: 'https://pkg.go.dev/io/ioutil',
  check(facts) {
    const { code, imports, lines } = facts.file;
    const imported = imports.find(({ names }) => names[0] === 'io/ioutil');
    if (!imported || facts.importPath === 'io/ioutil' || !mayUseGo(16, facts)) return [];
    const local = /^(?:import\s*)?(\w*)/.exec(code.slice(imported.start, imported.end))?.[1] || 'ioutil';
    const followsTheFile = !facts.isNewText(imported.start, '"io/ioutil"');
    return [...code.matchAll(/(?<![\w.])(\w+)\.(\w+)/g)].flatMap(({ 1: qualifier, 2: name = '', index }) => {
      const successor = qualifier === local && SUCCESSORS.get(name);
      if (!successor) return [];
      return {
        ...lines.positionAt(index),
        message: `ioutil.${name} is deprecated.`,
        hint: `Use ${successor}${name === 'ReadDir' ? ', which returns fs.DirEntry values in place of fs.FileInfo' : ''}.`,
        suggestion: successor,
        atMost: followsTheFile ? 'note' : undefined,
      };
    });
  },
};
