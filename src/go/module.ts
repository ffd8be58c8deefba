export interface GoModule {
  path: string;
  /** As the go line has it, such as "1.24" or "1.21.0". */
  goVersion: string;
}

/** What the go command assumes of a go.mod with no go line. */
const UNSTATED_VERSION = '1.16';

interface Directive {
  verb: string;
  words: string[];
  line: number;
}

/** Of a go.mod or a go.work. Each member of a block is a directive of its own. */
function directivesIn(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: string | undefined;
  for (const [at, line] of text.split('\n').entries()) {
    const own = (line.split('//', 1)[0] ?? '').match(/"[^"]*"|`[^`]*`|[()]|[^\s()"`]+/g) ?? [];
    const [verb, ...words] = [...(block ? [block] : []), ...own.map((word) => word.replace(/["`]/g, ''))];
    if (words[0] === '(') block = words[1] === ')' ? undefined : verb;
    else if (words[0] === ')') block = undefined;
    else if (verb && words.length > 0) directives.push({ verb, words, line: at + 1 });
  }
  return directives;
}

export function parseGoMod(text: string): GoModule {
  const module: GoModule = { path: '', goVersion: UNSTATED_VERSION };
  for (const { verb, words } of directivesIn(text)) {
    const [value = ''] = words;
    if (verb === 'module') module.path = value;
    else if (verb === 'go' && /^1\.\d/.test(value)) module.goVersion = value;
  }
  return module;
}

export interface LocalReplacement {
  modulePath: string;
  /** As written. */
  folder: string;
  line: number;
}

/** The modules that a go.mod takes from a folder. */
export function localReplacements(text: string): LocalReplacement[] {
  return directivesIn(text).flatMap(({ verb, words, line }) => {
    const [modulePath = '', folder = ''] = [words[0], words.at(-1)];
    return verb === 'replace' && /^(?:[./\\]|[A-Za-z]:)/.test(folder) ? { modulePath, folder, line } : [];
  });
}

/** The folders of the modules that a go.work uses, relative to its own. */
export function usedFolders(text: string): string[] {
  return directivesIn(text).flatMap(({ verb, words }) => (verb === 'use' ? words : []));
}

/** Whether one version of Go, such as "1.24.1", comes after another. */
export function isLaterGo(version: string, than: string): boolean {
  const patchOf = (one: string): number => Number(one.split('.')[2] ?? 0);
  return (minorOf(version) - minorOf(than) || patchOf(version) - patchOf(than)) > 0;
}

/** The 24 of "1.24.1". */
export function minorOf(goVersion: string): number {
  return Number.parseInt(goVersion.slice(2), 10);
}

/** The import path of the package in `folder`, which is relative to the module's top. */
export function importPathOf({ path }: GoModule, folder: string): string {
  return [path === 'std' ? '' : path, folder].filter(Boolean).join('/');
}
