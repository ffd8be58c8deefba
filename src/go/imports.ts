import { type Declaration, type Outline, outlineOf } from './outline.ts';

export function pathOf({ names: [path = ''] }: Declaration): string {
  return path;
}

/** The name that the file gives an import, or else the one that its path suggests. */
export function localName({ code }: Outline, spec: Declaration): string {
  const given = /^(?:import\s*)?([\w.]*)/.exec(code.slice(spec.start, spec.end))?.[1];
  return given || (/(\w*)(?:[/.]v\d+)?$/.exec(pathOf(spec))?.[1] ?? '');
}

/** The go command's own test: other paths begin with a host name. */
export function looksStandard(path: string): boolean {
  return !/^[^/]*\./.test(path);
}

function qualifiersIn({ code }: Outline): Set<string> {
  return new Set(code.match(/(?<![\w.])\w+(?=\.[A-Z])/g));
}

function withoutImport({ text, lines }: Outline, { line, end, doc }: Declaration): string {
  const above = text.slice(0, lines.startOf(doc[0]?.line ?? line));
  const below = text.slice(lines.startOf(lines.lineAt(end) + 1));
  // It may have been a group by itself.
  if (/(?:\n|\()\r?\n$/.test(above) && /^\r?\n/.test(below)) return above + below.replace(/^\r?\n/, '');
  return (below.startsWith(')') ? above.replace(/\n\r?\n$/, '\n') : above) + below;
}

function withImport({ text, imports }: Outline, path: string): string {
  const standard = imports.filter((spec) => looksStandard(pathOf(spec)) && pathOf(spec) !== 'C');
  const next = standard.find((spec) => pathOf(spec) > path);
  const neighbour = next ?? standard.at(-1);
  if (!neighbour) return text;
  const { start, end, group } = neighbour;
  const spec = text.slice(start, end).replace(/^import\s*/, '');
  const pair = (next ? [`"${path}"`, spec] : [spec, `"${path}"`]).join('\n\t');
  return text.slice(0, start) + (group ? pair : `import (\n\t${pair}\n)`) + text.slice(end);
}

/** The packages that gcr's rewrites may bring into use, by name. */
const INTRODUCED = { runtime: 'runtime', atomic: 'sync/atomic' };

/** `after`, less the imports that only `before` used, and with those that a rewrite has made necessary. */
export function mendImports(before: string, after: string): string {
  let file = outlineOf(after);
  const [usedBefore, used] = [qualifiersIn(outlineOf(before)), qualifiersIn(file)];
  const named = (name: string): Declaration | undefined => file.imports.find((spec) => localName(file, spec) === name);
  for (const [name, path] of Object.entries(INTRODUCED)) {
    if (used.has(name) && !usedBefore.has(name) && !named(name)) file = outlineOf(withImport(file, path));
  }
  for (const name of usedBefore) {
    const orphan = used.has(name) ? undefined : named(name);
    if (orphan) file = outlineOf(withoutImport(file, orphan));
  }
  return file.text;
}
