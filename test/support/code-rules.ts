import { loadRules } from '../../src/checks/catalog.ts';
import { applyFixes } from '../../src/checks/fixer.ts';
import { runRules } from '../../src/checks/policy.ts';
import { outlineOf } from '../../src/go/outline.ts';
import { addNamesOf, emptyPackageNames } from '../../src/go/package.ts';
import { misspellings } from './misspellings.ts';

export const SOURCE_RULES = (await loadRules()).filter(({ reads }) => reads === 'goFile');
const POLICY = SOURCE_RULES.map((rule) => ({ rule, level: rule.levels.go }));

/** Runs every comment/ and go/ rule on a file that is all new. */
export function findingsIn(
  text,
  {
    path = text.includes('"testing"') ? 'p/p_test.go' : 'p/p.go',
    goVersion = '1.24',
    module = 'example.com/m',
    before = '',
    isNewPackage = false,
  } = {},
) {
  const file = outlineOf(text);
  const facts = {
    path,
    file,
    touched: [file.clause ?? [], file.declarations].flat(),
    module: goVersion ? { path: module, goVersion } : undefined,
    importPath: goVersion ? `${module}/${path.slice(0, path.lastIndexOf('/'))}` : undefined,
    ageUnknown: false,
    isNew: ({ kind }) => kind !== 'package' || isNewPackage,
    isNewText: (_, part) => !before.includes(part),
    misspellings,
    packageNames: () => addNamesOf(file, emptyPackageNames()),
  };
  return runRules(POLICY, 'goFile', facts);
}

/** Rule ids, with a note marked as such. */
export function firedOn(text, options?) {
  return findingsIn(text, options).map(({ rule, severity }) => (severity === 'note' ? `${rule} (note)` : rule));
}

export function mended(text, options?) {
  return applyFixes(text, findingsIn(text, options));
}
