const CHANGE_KIND =
  /^(?:(?:feat|feature|fix|fixes|fixed|bug|bugfix|hotfix|chore|refactor|style|docs?|tests?|perf|build|ci)(?:\([^()]*\))?!?)$/i;
const CAPITAL_FILE =
  /(?<=^|\/)(?:README|LICENSE|PATENTS|AUTHORS|CONTRIBUT(?:ING|ORS)|SECURITY|VERSION|CHANGELOG|A\+C|(?:Make|Docker)file|[A-Z_]+(?=\.\w+$))(?=$|\.)/;

/** `fix`, `feat(parser)`: the Conventional Commits way of starting a subject. Some are also names of folders. */
export function isChangeKind(prefix: string): boolean {
  return CHANGE_KIND.test(prefix);
}

/** The names in `a, b` or `cmd/{a,b}`. */
export function namesIn(prefix: string): string[] {
  const expanded = prefix.replace(/([^\s,{}]*)\{([^{}]*)\}([^\s,{}]*)/g, (_, before, list: string, after) =>
    list
      .split(',')
      .map((item) => `${before}${item.trim()}${after}`)
      .join(),
  );
  return expanded
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}

/** Paths joined by commas. Capitals are only for names such as README, and where one of `paths` has them. */
export function isWellFormed(prefix: string, paths: readonly string[] = []): boolean {
  if (prefix.length >= 200) return false;
  const isReal = (part: string): boolean =>
    paths.some((path) => `/${path}/`.includes(`/${part}/`) || `/${path}`.includes(`/${part}.`));
  const names = namesIn(prefix).map((name) =>
    name.replace(/[^/]+/g, (part) => (/\p{Lu}/u.test(part) && isReal(part) ? part.toLowerCase() : part)),
  );
  return (
    names.length > 0 &&
    names.every((name) => /^[^\s\\\p{C}:\uff1a()!"'`[\]\p{Lu}]+$/u.test(name.replace(CAPITAL_FILE, 'x')))
  );
}

/** Drops what Go's prefixes leave out: `src/`, and the path of an x/ repository. */
export function withoutRoots(prefix: string): string {
  return prefix.replace(/(?<=^|[, ])(?:(?:golang\.org\/)?x\/[\w-]+|src)\/(?=[^\s,])/g, '');
}

/** `x/sys`, or `sys` in that repository. */
export function isRepository(name: string, repoName: string | undefined): boolean {
  return name === repoName || /^(?:golang\.org\/)?x\/[\w-]+$/.test(name);
}

export function parentFolder(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** Whether the parts of `name` occur in `path` in order, as `go/ssa` and `gopls/cache` do in the files they cover. */
function namesPath(name: string, path: string): boolean {
  const parts = path.toLowerCase().split('/');
  let at = 0;
  for (const wanted of name.toLowerCase().split('/')) {
    if (wanted === '' || wanted === '.' || wanted === '...') continue;
    const stem = wanted.endsWith('*') ? wanted.slice(0, -1) : undefined;
    const matches = (part: string): boolean =>
      part === wanted || part === `.${wanted}` || part.startsWith(stem ?? `${wanted}.`);
    while (at < parts.length && !matches(parts[at] ?? '')) at++;
    if (at++ >= parts.length) return false;
  }
  return true;
}

export function namesAny(name: string, paths: readonly string[]): boolean {
  return paths.some((path) => namesPath(name, path));
}

/** Looser than `namesAny`: the name's last part is a word of some path, as `spec` is of doc/go_spec.html. */
export function alludesToAny(name: string, paths: readonly string[]): boolean {
  const wordsOf = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[/_.*-]+/g, ' ')
      .trim()} `;
  const last = wordsOf(name.split('/').findLast((part) => /[^.*]/.test(part)) ?? '');
  return namesAny(name, paths) || paths.some((path) => wordsOf(path).includes(last));
}
