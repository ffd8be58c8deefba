/** "1 change", "2 changes". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** One item a line, cut short where a long list would bury the advice below it. */
export function listed(items: string[], most = 12): string {
  const rest = items.length - most;
  return (rest > 1 ? [...items.slice(0, most), `and ${rest} more`] : items).join('\n');
}

/** The same, set off from the sentences around it. */
export function indented(items: string[]): string {
  return listed(items).replace(/^/gm, '  ');
}

/** Spells a word so that a POSIX shell reads it back unchanged. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** "5 minutes", "3 hours", "12 days". */
export function roughDuration(ms: number): string {
  const minutes = Math.max(Math.round(ms / 60_000), 1);
  if (minutes < 120) return counted(minutes, 'minute');
  return minutes < 48 * 60 ? counted(Math.round(minutes / 60), 'hour') : counted(Math.round(minutes / 1440), 'day');
}
