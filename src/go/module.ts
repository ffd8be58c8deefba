export interface GoModule {
  path: string;
  /** As the go line has it, such as "1.24" or "1.21.0". */
  goVersion: string;
}

/** What the go command assumes of a go.mod with no go line. */
const UNSTATED_VERSION = '1.16';

export function parseGoMod(text: string): GoModule {
  const module: GoModule = { path: '', goVersion: UNSTATED_VERSION };
  let block: string | undefined;
  for (const line of text.split('\n')) {
    const words = (line.split('//', 1)[0] ?? '').match(/[()]|[^\s()"`]+/g) ?? [];
    const [verb, value = ''] = block ? [block, ...words] : words;
    if (value === '(') block = verb;
    else if (value === ')') block = undefined;
    else if (verb === 'module' && value) module.path = value;
    else if (verb === 'go' && /^1\.\d/.test(value)) module.goVersion = value;
  }
  return module;
}

/** The 24 of "1.24.1". */
export function minorOf(goVersion: string): number {
  return Number.parseInt(goVersion.slice(2), 10);
}

/** The import path of the package in `folder`, which is relative to the module's top. */
export function importPathOf({ path }: GoModule, folder: string): string {
  return [path === 'std' ? '' : path, folder].filter(Boolean).join('/');
}
