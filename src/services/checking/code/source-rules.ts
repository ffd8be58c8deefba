import type { CodeFacts } from '../../../checks/go/facts.ts';
import { type Policy, runRules } from '../../../checks/policy.ts';
import { lineRange } from '../../../go/lines.ts';
import { outlineOf, qualifiedName } from '../../../go/outline.ts';
import { addNamesOf, emptyPackageNames, type PackageNames } from '../../../go/package.ts';
import type { Finding } from '../../../model/finding.ts';
import { lazy } from '../../../model/lazy.ts';
import { LIMITS } from '../../../model/limits.ts';
import { misspellingsIn } from '../misspellings.ts';
import { isAnswerable, type ParsedSource } from './parsed-source.ts';
import { type FileTree, folderOf, type Source } from './source.ts';

const packages = new WeakMap<FileTree, Map<string, Promise<PackageNames>>>();

async function readPackage(tree: FileTree, folder: string): Promise<PackageNames> {
  const files = (await tree.list(folder)).filter((name) => name.endsWith('.go') && !name.endsWith('_test.go'));
  const names = emptyPackageNames();
  for (const content of await Promise.all(files.map((name) => tree.read(folder + name)))) {
    if (content && content.length <= LIMITS.sourceBytes) addNamesOf(outlineOf(content.toString()), names);
  }
  return names;
}

function packageOf({ tree, path }: Source): Promise<PackageNames> {
  const known = packages.get(tree) ?? new Map<string, Promise<PackageNames>>();
  const names = known.get(folderOf(path)) ?? readPackage(tree, folderOf(path));
  packages.set(tree, known.set(folderOf(path), names));
  return names;
}

/** The comment/ and go/ rules that need only the outline. */
export async function reviewOutline(
  { source, file }: ParsedSource,
  policy: Policy,
  assetDir: string,
): Promise<Finding[]> {
  const { placement, wasDeclared, commit } = source;
  let askedForPackage = false;
  const facts: CodeFacts = {
    path: source.shown.replaceAll('\\', '/'),
    file,
    touched: [file.clause ?? [], file.declarations]
      .flat()
      .filter(({ doc, line }) => lineRange(doc[0]?.line ?? line, line).some(source.isTouched)),
    module: placement?.module,
    importPath: placement?.importPath,
    ageUnknown: wasDeclared === undefined,
    isNew: (declaration, name) =>
      !wasDeclared || (source.isTouched(declaration.line) && !wasDeclared(qualifiedName(declaration, name))),
    isNewText: (start, text) => source.isTouched(file.lines.lineAt(start)) && !source.before?.includes(text),
    misspellings: misspellingsIn(assetDir),
    packageNames: lazy(() => {
      askedForPackage = true;
      return addNamesOf(file, emptyPackageNames());
    }),
  };
  const judge = (known: CodeFacts): Finding[] =>
    runRules(policy, 'goFile', known, commit).filter((finding) => isAnswerable(source, finding));
  const findings = judge(facts);
  if (findings.length === 0 || !askedForPackage) return findings;
  // The rest of the package may excuse a finding. It is read only now, since that is rarely needed.
  const names = await packageOf(source);
  return judge({ ...facts, packageNames: () => names });
}
