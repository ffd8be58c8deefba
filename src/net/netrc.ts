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

const TAKES_VALUE = ['machine', 'login', 'password', 'account'];

/** Each keyword with its value, which may stand on a later line. Macros and comments are skipped. */
function pairsIn(text: string): [keyword: string, value?: string][] {
  const pairs: [string, string?][] = [];
  const isOpen = (keywords: string[]): boolean =>
    pairs.at(-1)?.length === 1 && keywords.includes(pairs.at(-1)?.[0] ?? '');
  for (const line of text.split('\n')) {
    // A macro runs to the next blank line.
    if (isOpen(['macdef']) && line.trim() === '') pairs.pop();
    for (const word of wordsOn(line)) {
      if (isOpen(TAKES_VALUE)) pairs.at(-1)?.push(word);
      else if (isOpen(['macdef']) || word.startsWith('#')) break;
      else pairs.push([word.toLowerCase()]);
    }
  }
  return pairs;
}

/** Reads .netrc as curl does: entries may span lines, and values may be quoted. */
export function parseNetrc(text: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  for (const [keyword, value] of pairsIn(text)) {
    const entry = entries.at(-1);
    if (keyword === 'default') entries.push({ machine: undefined });
    if (value === undefined) continue;
    if (keyword === 'machine') entries.push({ machine: value.toLowerCase() });
    else if (entry && (keyword === 'login' || keyword === 'password')) entry[keyword] = value;
  }
  return entries;
}

/** The first entry for one of `hosts`, else the default. A user named in the URL must be the entry's login. */
export function netrcEntryFor(entries: NetrcEntry[], hosts: string[], user?: string): NetrcEntry | undefined {
  const usable = entries.filter(({ login, password }) => password && (!user || !login || login === user));
  return [...hosts, undefined].map((host) => usable.find(({ machine }) => machine === host)).find(Boolean);
}
