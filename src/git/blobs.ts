import { type Conversation, converse } from '../system/conversation.ts';
import { type Git, READING } from './git.ts';

/** One `git cat-file` serves a whole command, since starting it costs more than any read. */
const readers = new WeakMap<AbortSignal, Map<string, Conversation>>();

function readerFor({ runtime, cwd }: Git): Conversation {
  const byFolder = readers.get(runtime.signal) ?? new Map<string, Conversation>();
  const reader =
    byFolder.get(cwd) ?? converse(runtime, 'git', ['cat-file', '--batch'], { cwd, env: READING }, answerLength);
  readers.set(runtime.signal, byFolder.set(cwd, reader));
  return reader;
}

/** An answer is a heading line and, if the object exists, its content and a line end. */
function answerLength(start: Buffer): number | undefined {
  const end = start.indexOf('\n');
  if (end < 0) return undefined;
  const size = /^[0-9a-f]+ \w+ (\d+)$/.exec(start.toString('latin1', 0, end))?.[1];
  return end + 1 + (size === undefined ? 0 : Number(size) + 1);
}

/** The contents of objects named by hash or `hash:path`. A missing one is undefined. */
export async function readBlobs(git: Git, names: string[]): Promise<(Buffer | undefined)[]> {
  if (names.length === 0) return [];
  // The protocol is line-based, so a name with a line break is asked for as one that cannot exist.
  const answers = await readerFor(git).ask(names.map((name) => (name.includes('\n') ? '0' : name)));
  return answers.map((answer) => {
    const start = answer.indexOf('\n') + 1;
    return start < answer.length ? answer.subarray(start, -1) : undefined;
  });
}

/** Stores content as it is, without filters. No ref points to it yet. */
export function writeBlob(git: Git, content: string | Uint8Array): Promise<string> {
  return git.line(['hash-object', '-w', '--no-filters', '--stdin'], { input: content });
}
