// Who reads a declaration's documentation.
import type { GoComment } from '../../go/comments.ts';
import { type Declaration, isExported } from '../../go/outline.ts';
import { type CodeFacts, isTestFile } from '../go/facts.ts';

/** Methods of the standard library's interfaces, which are documented there. */
const STANDARD_METHODS = new Set(
  (
    'Error Unwrap Is As Timeout Temporary String GoString Format Scan Value Set Get Len Less Swap Push Pop ' +
    'Read Write Close Seek ReadAt WriteAt ReadFrom WriteTo ReadByte UnreadByte ReadRune UnreadRune WriteByte ' +
    'WriteString Flush ServeHTTP RoundTrip Header WriteHeader Accept Addr Network LocalAddr RemoteAddr ' +
    'SetDeadline SetReadDeadline SetWriteDeadline Lock Unlock Sum Sum32 Sum64 Reset Size BlockSize ' +
    'Encrypt Decrypt XORKeyStream CryptBlocks Seal NonceSize Overhead Public Sign Deadline Done Err ' +
    'Open Stat ReadDir Name Mode ModTime IsDir Sys Info Type ColorModel Bounds At RGBA Pos End Visit ' +
    'Enabled Handle WithAttrs WithGroup LogValue GobEncode GobDecode AppendText AppendBinary'
  ).split(' '),
);

export function isStandardMethod({ receiver, names: [name = ''] }: Declaration): boolean {
  return receiver !== undefined && (STANDARD_METHODS.has(name) || /^(?:Unm|M)arshal[A-Z]/.test(name));
}

export function isImportable(facts: CodeFacts): boolean {
  if (isTestFile(facts) || facts.file.clause?.names[0] === 'main') return false;
  return !(facts.importPath ?? facts.path).split('/').includes('internal');
}

export function isVisible({ receiver }: Declaration, name: string): boolean {
  return isExported(name) && (receiver === undefined || isExported(receiver));
}

/** Whether pkg.go.dev shows it to the package's users. */
export function isPublic(facts: CodeFacts, declaration: Declaration): boolean {
  const visible = declaration.kind === 'package' || declaration.names.some((name) => isVisible(declaration, name));
  return visible && isImportable(facts);
}

/** The exported field or interface method that a comment stands directly above, if its type is public. */
export function publicMemberBelow(facts: CodeFacts, { start, line, group, nextCode }: GoComment): string | undefined {
  const { code, declarations, lines } = facts.file;
  const name = /^[A-Z]\w*(?=[ (])/.exec(code.slice(nextCode, nextCode + 100))?.[0];
  if (!name || lines.lineAt(nextCode) !== line + group.length) return undefined;
  const type = declarations.find((each) => each.kind === 'type' && each.start < start && start < each.end);
  return type && isPublic(facts, type) ? name : undefined;
}

/** Called by the toolchain, so that its comment says why it is there rather than what it is. */
export function isEntryPoint(facts: CodeFacts, { kind, receiver, names: [name = ''] }: Declaration): boolean {
  if (name === '_') return true;
  if (kind !== 'func' || receiver) return false;
  return name === 'init' || name === 'main' || (isTestFile(facts) && /^(?:Test|Benchmark|Example|Fuzz)/.test(name));
}

/** Whether this file starts a new package: it is new, and alone there or named after it. */
export function opensPackage(facts: CodeFacts): boolean {
  const { clause } = facts.file;
  if (!clause || facts.ageUnknown || isTestFile(facts) || !facts.isNew(clause)) return false;
  return `/${facts.path}`.endsWith(`/${clause.names[0]}.go`) || facts.packageNames().files === 1;
}
