type Subsection = [name: string, value: string];

/** A snapshot of `git config --list -z`. Section and variable names are lower case, as git prints them. */
export class GitConfig {
  /** In git's order, weakest first. A key with no `=` has the value "true". */
  readonly entries: [key: string, value: string][];
  private readonly latest: Map<string, string>;
  private readonly knownSubsections = new Map<string, Subsection[]>();

  constructor(listing: string) {
    this.entries = listing
      .split('\0')
      .filter(Boolean)
      .map((entry) => {
        const end = entry.indexOf('\n');
        return end < 0 ? [entry, 'true'] : [entry.slice(0, end), entry.slice(end + 1)];
      });
    this.latest = new Map(this.entries);
  }

  /** The snapshot as it would be with these keys set. */
  with(settings: [key: string, value: string][]): GitConfig {
    const kept = this.entries.filter(([key]) => !settings.some(([name]) => name === key));
    return new GitConfig([...kept, ...settings].map((entry) => entry.join('\n')).join('\0'));
  }

  get(key: string): string | undefined {
    return this.latest.get(key);
  }

  all(key: string): string[] {
    return this.entries.filter(([name]) => name === key).map(([, value]) => value);
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key);
    return value === undefined ? undefined : isTrue(value);
  }

  /** What begins a comment line in a message, which may be "auto". git takes the two keys for one. */
  get commentMark(): string | undefined {
    return this.entries.findLast(([key]) => key === 'core.commentstring' || key === 'core.commentchar')?.[1];
  }

  /** Every `section.<name>.variable`. The answer is kept, since a listing asks again for each branch. */
  subsections(section: string, variable: string): readonly Subsection[] {
    const [before, after] = [`${section}.`, `.${variable}`];
    const found =
      this.knownSubsections.get(before + after) ??
      this.entries
        .filter(([key]) => key.startsWith(before) && key.endsWith(after) && key.length > before.length + after.length)
        .map(([key, value]): Subsection => [key.slice(before.length, -after.length), value]);
    this.knownSubsections.set(before + after, found);
    return found;
  }

  /** Applies the longest matching `url.<base>.insteadOf` or `pushInsteadOf`. */
  rewriteUrl(url: string, variable: 'insteadof' | 'pushinsteadof' = 'insteadof'): string | undefined {
    const [match] = this.subsections('url', variable)
      .filter(([, prefix]) => url.startsWith(prefix))
      .sort(([, a], [, b]) => b.length - a.length);
    return match && match[0] + url.slice(match[1].length);
  }
}

export function isTrue(value: string): boolean {
  return !/^(?:false|no|off|0|)$/i.test(value);
}
