const CHANGE_KIND =
  /^(?:(?:feat|feature|fix|fixes|fixed|bug|bugfix|hotfix|chore|refactor|style|docs?|tests?|perf|build|ci|revert|wip)(?:\([^()]*\))?!?)$/i;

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

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** Whether the parts of `name` occur in `path` in order, as `go/ssa` and `gopls/cache` do in the files they cover. */
export function namesPath(name: string, path: string): boolean {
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
