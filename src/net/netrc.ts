export interface NetrcEntry {
  /** Lower case; undefined for the `default` entry. */
  machine: string | undefined;
  login?: string;
  password?: string;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function* wordsOn(line: string): Generator<string> {
  for (let at = 0; at < line.length; at++) {
    if (/\s/.test(line.charAt(at))) continue;
    const quoted = line[at] === '"';
    let word = '';
    for (at += Number(quoted); at < line.length && !(quoted ? /"/ : /\s/).test(line.charAt(at)); at++) {
      word += quoted && line[at] === '\\' ? (ESCAPES[line.charAt(++at)] ?? line.charAt(at)) : line[at];
    }
    yield word;
  }
}

/** Reads .netrc as curl does: entries may span lines, values may be quoted, and macros and comments are skipped. */
export function parseNetrc(text: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  let awaited: string | undefined;
  let inMacro = false;
  for (const line of text.split('\n')) {
    inMacro &&= line.trim() !== '';
    if (inMacro) continue;
    for (const word of wordsOn(line)) {
      const [keyword, entry] = [word.toLowerCase(), entries.at(-1)];
      if (awaited) {
        if (awaited === 'machine') entries.push({ machine: keyword });
        else if (entry && (awaited === 'login' || awaited === 'password')) entry[awaited] = word;
        awaited = undefined;
        continue;
      }
      inMacro = keyword === 'macdef';
      if (inMacro || word.startsWith('#')) break;
      if (keyword === 'default') entries.push({ machine: undefined });
      else if (['machine', 'login', 'password', 'account'].includes(keyword)) awaited = keyword;
    }
  }
  return entries;
}

/** The first entry for one of `hosts`, else the default. A user named in the URL must be the entry's login. */
export function netrcEntryFor(entries: NetrcEntry[], hosts: string[], user?: string): NetrcEntry | undefined {
  const usable = entries.filter(({ login, password }) => password && (!user || !login || login === user));
  return [...hosts, undefined].map((host) => usable.find(({ machine }) => machine === host)).find(Boolean);
}
