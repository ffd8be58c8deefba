import { GcrError } from '../model/errors.ts';

export interface KeyValue {
  /** Lower case. */
  key: string;
  /** In the letter case that it was written in. */
  typedKey: string;
  value: string;
  /** Where it was set, for messages. */
  source: string;
}

/** Blanks out the markers of a merge conflict and all but its first side. Each line keeps its number. */
function linesOfFirstSide(text: string): string[] {
  let side: 'outside' | 'first' | 'other' = 'outside';
  return text.split('\n').map((line) => {
    if (line.startsWith('<<<<<<<')) side = 'first';
    else if (side === 'outside') return line;
    else if (line.startsWith('>>>>>>>')) side = 'outside';
    else if (/^(?:={7}|\|{7})/.test(line)) side = 'other';
    else if (side === 'first') return line;
    return '';
  });
}

/** `key: value` lines, with `#` comments. A conflict in the file must not lock out the commands that end it. */
export function parseCodereviewCfg(text: string): KeyValue[] {
  return linesOfFirstSide(text).flatMap((raw, index) => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return [];
    const source = `codereview.cfg:${index + 1}`;
    const colon = line.indexOf(':');
    if (colon < 1 || line.slice(0, colon).includes('=')) {
      throw new GcrError(`${source}: this line is not of the form 'key: value'`, {
        why: line.slice(0, 80),
        next: "Put a colon after the key, or start the line with '#' to make it a comment.",
      });
    }
    const typedKey = line.slice(0, colon).trim();
    return [{ key: typedKey.toLowerCase(), typedKey, value: line.slice(colon + 1).trim(), source }];
  });
}

/** The [gerrit] section of git-review's INI file. A comment may follow a value, after a space. */
export function parseGitreview(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let section = '';
  for (const line of text.split('\n').map((raw) => raw.replace(/(?:^|\s)[#;].*/s, '').trim())) {
    const separator = line.search(/[=:]/);
    if (line.startsWith('[') && line.endsWith(']')) section = line.slice(1, -1).trim().toLowerCase();
    else if (section === 'gerrit' && separator > 0) {
      values.set(line.slice(0, separator).trim().toLowerCase(), line.slice(separator + 1).trim());
    }
  }
  return values;
}
