import { GcrError } from './errors.ts';

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.subarray(0, 200);
  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (bytes.length % 2 === 0 && zerosAt(1) > head.length / 4) return 'utf-16le';
  if (bytes.length % 2 === 0 && zerosAt(0) > head.length / 4) return 'utf-16be';
  return 'utf-8';
}

export interface DecodeOptions {
  /** For files whose meaningful parts are ASCII: a stray byte in a comment is then no reason to stop. */
  lenient?: boolean;
}

/** Reads text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function decodeText(bytes: Uint8Array, name: string, { lenient = false }: DecodeOptions = {}): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  const utf32 = encoding !== 'utf-8' && text.slice(0, 4).includes('\0');
  if (utf32) throw new GcrError(`${name} is saved as UTF-32`, { next: 'Save it as UTF-8.' });
  if (lenient || !text.includes('\ufffd')) return text;
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text;
  } catch {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new GcrError(`${name} is not valid ${encoding.toUpperCase()} on line ${line}`, {
      why: 'It seems to be saved in a legacy code page, and gcr cannot tell which.',
      next: 'Save it as UTF-8.',
    });
  }
}
