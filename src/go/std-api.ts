/** The names in a file of Go's api folder, as "net/http.Get", "net/http.Client.Do" and "net/http.Client.Jar". */
export function parseApiNames(text: string): string[] {
  const entry =
    /^pkg ([\w/]+)(?: \(.*?\))?, (?:method \(\*?(\w+).*?\) (\w+)|\w+ (\w+)(?:.*? (?:struct|interface), (\w+))?)(.*)/gm;
  return [...text.matchAll(entry)]
    .filter((match) => !match[6]?.includes('//deprecated'))
    .map((match) => match.slice(1, 6).filter(Boolean).join('.'));
}
