import type { Git } from './git.ts';

/** The contents of objects named by hash or `commit:path`, in one git call. A missing one is undefined. */
export async function readBlobs(git: Git, names: string[]): Promise<(Buffer | undefined)[]> {
  if (names.length === 0) return [];
  // The batch protocol is line-based, so a name with a line break is asked for as one that cannot exist.
  const input = `${names.map((name) => (name.includes('\n') ? '0' : name)).join('\n')}\n`;
  const output = await git.readBytes(['cat-file', '--batch'], { input });
  let at = 0;
  return names.map(() => {
    const end = output.indexOf('\n', at);
    const size = /^[0-9a-f]+ \w+ (\d+)$/.exec(output.toString('utf8', at, end))?.[1];
    at = end + 1;
    if (size === undefined) return undefined;
    const content = output.subarray(at, at + Number(size));
    at += content.length + 1;
    return content;
  });
}

/** Stores content as it is, without filters. No ref points to it yet. */
export function writeBlob(git: Git, content: string | Uint8Array): Promise<string> {
  return git.line(['hash-object', '-w', '--no-filters', '--stdin'], { input: content });
}
