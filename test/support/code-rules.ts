import { commentRules } from '../../src/checks/comment/rules.ts';
import { goSourceRules } from '../../src/checks/golang/rules.ts';
import { runRules } from '../../src/checks/policy.ts';
import { outlineOf } from '../../src/go/outline.ts';
import { addNamesOf, emptyPackageNames } from '../../src/go/package.ts';
import { applyEdits } from '../../src/services/checking/code/mend.ts';

export const SOURCE_RULES = [...goSourceRules, ...commentRules];
const POLICY = Object.fromEntries(SOURCE_RULES.map((rule) => [rule.id, rule.levels.go]));

/** Runs every comment/ and go/ rule on a file that is all new. */
export function findingsIn(text, { path = 'p/p.go', goVersion = '1.24', module = 'example.com/m' } = {}) {
  const file = outlineOf(text);
  const facts = {
    path,
    file,
    touched: [file.clause ?? [], file.declarations].flat(),
    module: goVersion ? { path: module, goVersion } : undefined,
    importPath: goVersion ? `${module}/${path.slice(0, path.lastIndexOf('/'))}` : undefined,
    ageUnknown: false,
    isNew: () => true,
    packageNames: () => addNamesOf(file, emptyPackageNames()),
  };
  return runRules(SOURCE_RULES, facts, POLICY);
}

/** Rule ids, with a note marked as such. */
export function firedOn(text, options?) {
  return findingsIn(text, options).map(({ rule, severity }) => (severity === 'note' ? `${rule} (note)` : rule));
}

export function mended(text) {
  return applyEdits(
    text,
    findingsIn(text).flatMap(({ edits = [] }) => edits),
  );
}
