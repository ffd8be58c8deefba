import { hasConflictMarkers } from './conflict-markers.ts';

const LEFTOVER_NAME = /(?:~|\.orig|\.rej)$|^#.*#$|^\.#|\.swp$|^\..*\.sw[a-o]$/;

/** ELF, Mach-O in both widths and byte orders, and a universal Mach-O. */
const PROGRAM_MAGIC = ['7f454c46', 'feedface', 'feedfacf', 'cefaedfe', 'cffaedfe', 'cafebabe'];

export function isLeftover(path: string): boolean {
  return LEFTOVER_NAME.test(path.slice(path.lastIndexOf('/') + 1));
}

/** Where tests keep their inputs, which may be anything. */
export function isTestData(path: string): boolean {
  return /(?:^|\/)(?:testdata|test[-_]data|fixtures)\//.test(path);
}

export function isBuiltProgram(path: string, mode: string, content: Buffer): boolean {
  const isWindowsProgram = content.toString('latin1', 0, 2) === 'MZ' && content.includes(0);
  const isProgram = isWindowsProgram || PROGRAM_MAGIC.includes(content.toString('hex', 0, 4));
  // Object files such as .syso are checked in on purpose.
  return isProgram && (mode === '100755' || /(?:^|\/)[^./]+$|\.(?:exe|test|out)$/.test(path));
}

export function gainedConflictMarkers(content: Buffer, before: Buffer | undefined): boolean {
  const isMarked = (bytes: Buffer): boolean =>
    bytes.includes('<<<<<<< ') && hasConflictMarkers(bytes.toString('latin1'));
  return isMarked(content) && !content.subarray(0, 8000).includes(0) && !(before && isMarked(before));
}
