import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { type DecodeOptions, decodeText } from '../model/decode.ts';
import { errorCode, GcrError } from '../model/errors.ts';

function isAbsent(error: unknown): boolean {
  return errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
}

export function fileTooLarge(name: string, maxBytes: number): GcrError {
  return new GcrError(`${name} is too large`, { why: `The limit is ${maxBytes / 1024 / 1024} MiB.` });
}

/** A file's bytes, or undefined when there is no such file. */
export function readBytes(path: string, maxBytes = Number.POSITIVE_INFINITY): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isDirectory()) throw new GcrError(`${path} is a folder, not a file`);
    // A link to /dev/zero would never end.
    if (stats.isCharacterDevice()) return Buffer.alloc(0);
    if (stats.size > maxBytes) throw fileTooLarge(path, maxBytes);
    return readFileSync(path);
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw error instanceof GcrError ? error : new GcrError(`cannot read ${path}`, { why: (error as Error).message });
  }
}

/** A file that a person saved, in any ordinary encoding, with LF line ends. */
export function readText(path: string, maxBytes: number, options?: DecodeOptions): string | undefined {
  const bytes = readBytes(path, maxBytes);
  return bytes && decodeText(bytes, path, options);
}

export function listFolder(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (isAbsent(error)) return [];
    throw error;
  }
}

/** Windows lets nothing be renamed over a file that another program holds open, but often lets it be written. */
function replace(temporary: string, path: string, content: string | Uint8Array): void {
  try {
    renameSync(temporary, path);
  } catch (error) {
    if (!['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
    try {
      writeFileSync(path, content, { flag: 'r+' });
      truncateSync(path, Buffer.byteLength(content));
    } catch (cause) {
      throw new GcrError(`cannot write ${path}`, {
        why: (cause as Error).message,
        next: 'Close the program that has it open, then run the command again.',
      });
    }
  }
}

/** Readers see the old content or the new, never a part, unless one holds it open on Windows. Makes the folder if need be. */
export function writeAtomically(path: string, content: string | Uint8Array, mode = 0o666): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeFileSync(temporary, content, { mode });
    replace(temporary, path, content);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Undefined for a link, a submodule, a folder or nothing at all. */
export function regularContent(path: string): Buffer | undefined {
  try {
    if (!lstatSync(path).isFile()) return undefined;
  } catch {
    return undefined;
  }
  return readBytes(path);
}
