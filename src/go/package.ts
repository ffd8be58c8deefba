import { isExported, type Outline, qualifiedName } from './outline.ts';
import { splitStatements } from './scan.ts';

/** What the files of a package say about one another's names. */
export interface PackageNames {
  /** The methods that its interfaces ask for. */
  interfaceMethods: Set<string>;
  /** Types that are asserted or said to implement an interface. */
  implementers: Set<string>;
  /** Names that have a doc comment in some file, as one platform's version often has for all. */
  documented: Set<string>;
  /** How many exported functions and types have none. */
  undocumented: number;
  files: number;
  hasPackageComment: boolean;
}

function methodsOfInterfaces({ code, declarations }: Outline): string[] {
  return declarations.flatMap(({ kind, start, end }) => {
    const opening = kind === 'type' && /\binterface ?\{/.exec(code.slice(start, end));
    if (!opening) return [];
    const members = splitStatements(code, start + opening.index + opening[0].length, end - 1).statements;
    return members.flatMap((member) => /^([\w\x80-\uffff]+)\(/.exec(code.slice(member.start, member.end))?.[1] ?? []);
  });
}

function implementersIn({ code, declarations }: Outline): string[] {
  return declarations.flatMap(({ kind, names: [name = ''], doc, start, end }) => {
    if (kind === 'type')
      return doc.some(({ text }) => /\b(?:implements|satisfies)\b.*\b[A-Z]/.test(text.slice(0, 200))) ? [name] : [];
    if (kind !== 'var' || name !== '_') return [];
    return /= ?(?:new\(|\(\*|&)?(\w+)/.exec(code.slice(start, end))?.[1] ?? [];
  });
}

export function emptyPackageNames(): PackageNames {
  return {
    interfaceMethods: new Set(),
    implementers: new Set(),
    documented: new Set(),
    undocumented: 0,
    files: 0,
    hasPackageComment: false,
  };
}

export function addNamesOf(file: Outline, names: PackageNames): PackageNames {
  names.files++;
  names.hasPackageComment ||= (file.clause?.doc.length ?? 0) > 0;
  for (const method of methodsOfInterfaces(file)) names.interfaceMethods.add(method);
  for (const type of implementersIn(file)) names.implementers.add(type);
  for (const declaration of file.declarations) {
    const { doc, receiver, group } = declaration;
    const name = qualifiedName(declaration);
    if (doc.some(({ text }) => /^\/(?:\*|\/ (?!go:))/.test(text))) names.documented.add(name);
    else if (!receiver && !group && isExported(name)) names.undocumented++;
  }
  return names;
}
