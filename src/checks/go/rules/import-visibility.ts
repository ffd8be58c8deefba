import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { isIgnored } from '../build-lines.ts';
import type { CodeFacts } from '../facts.ts';

function isWithin(path: string, tree: string): boolean {
  return `${path}/`.startsWith(`${tree}/`);
}

function refusal({ module, importPath }: CodeFacts, imported: string): Pick<Problem, 'message' | 'hint'> | undefined {
  const parts = imported.split('/');
  const vendor = parts.slice(0, -1).lastIndexOf('vendor');
  if (vendor >= 0 && !(module && isWithin(imported, module.path) && module.path.split('/').length > vendor)) {
    const plain = parts.slice(vendor + 1).join('/');
    return { message: 'A package cannot be imported through a vendor folder.', hint: `Import it as "${plain}".` };
  }
  const internal = parts.lastIndexOf('internal');
  if (internal < 0 || !module?.path || importPath === undefined || imported.startsWith('.')) return undefined;
  const owner = parts.slice(0, internal).join('/');
  const inGoTree = module.path === 'std' || module.path === 'cmd';
  if (owner ? isWithin(importPath, owner) : inGoTree || isWithin(imported, module.path)) return undefined;
  return {
    message: `${imported} is internal to ${owner || 'the standard library'}, so ${importPath} may not import it.`,
    hint: 'Use a public package, or move the code that both need to an internal folder above them both.',
  };
}

export const importVisibility: Rule<'goFile'> = {
  id: 'go/import-visibility',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'imports respect internal and vendor folders',
  reason:
    'Only the tree that holds an internal folder may import from it. ' +
    'In a file for another platform, your own build never notices.',
  bad: 'package p\n\nimport _ "net/http/internal/ascii"\n',
  good: 'package p\n\nimport "net/http"\n\nvar client http.Client\n',
  guideline: 'https://pkg.go.dev/cmd/go#hdr-Internal_packages',
  check: (facts) =>
    facts.file.imports.flatMap(({ names: [imported = ''], start }) => {
      const problem = refusal(facts, imported);
      return problem && !isIgnored(facts.file) ? { ...facts.file.lines.positionAt(start), ...problem } : [];
    }),
};
