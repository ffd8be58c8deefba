import { isAbsolute, join, relative, sep } from 'node:path';
import { readBlobs } from '../../git/blobs.ts';
import { isInWorkTreeOnly, isRegularFile, storedWithLf } from '../../git/changed-files.ts';
import type { Formatting, Gofmt } from '../../go/gofmt.ts';
import { needsGofmt } from '../../go/paths.ts';
import type { FileChange } from '../../model/commit.ts';
import { toLf } from '../../model/line-ends.ts';
import { readBytes } from '../../system/files.ts';
import type { Project } from '../project/project.ts';

/** One version of a file, in the index or in the work tree. */
export interface Version {
  change: FileChange;
  /** As git stores it. */
  content: Buffer;
  /** The work tree has it with CRLF line ends. */
  converted: boolean;
}

export interface UnformattedFile extends Version {
  formatting: Formatting;
}

export function wantsGofmt(change: FileChange): boolean {
  return isRegularFile(change) && needsGofmt(change.path);
}

export async function readVersions({ git, config, root }: Project, changes: FileChange[]): Promise<Version[]> {
  const hashes = changes.filter((change) => !isInWorkTreeOnly(change)).map(({ blob }) => blob);
  const blobs = new Map((await readBlobs(git, hashes)).map((content, at) => [hashes[at], content]));
  const versions = changes.flatMap((change) => {
    const content = isInWorkTreeOnly(change) ? readBytes(join(root, change.path)) : blobs.get(change.blob);
    return content ? [{ change, content, converted: false }] : [];
  });
  const withCrlf = versions.filter(({ change, content }) => isInWorkTreeOnly(change) && content.includes('\r\n'));
  const paths = withCrlf.map(({ change }) => change.path);
  const converted = await storedWithLf(git, config, paths);
  for (const version of withCrlf.filter(({ change }) => converted.has(change.path))) {
    Object.assign(version, { content: toLf(version.content), converted: true });
  }
  return versions;
}

/** The versions that gofmt would change or cannot parse. */
export async function findUnformatted(gofmt: Gofmt, versions: Version[]): Promise<UnformattedFile[]> {
  const results = await gofmt.format(versions.map(({ content }) => content));
  return versions.flatMap((version, at) => {
    const formatting = results[at];
    return formatting && formatting.state !== 'clean' ? [{ ...version, formatting }] : [];
  });
}

/** Leaves out work tree files of which only the time stamp had changed. */
export async function reallyChanged<T extends Version>({ git }: Project, versions: T[]): Promise<T[]> {
  const doubtful = versions.filter(({ change }) => isInWorkTreeOnly(change) && change.status === 'modified');
  const hashes = doubtful.map(({ change }) => change.oldBlob);
  const before = await readBlobs(git, hashes);
  const same = new Set(doubtful.filter(({ content }, at) => before[at]?.equals(content)));
  return versions.filter((version) => !same.has(version));
}

/** Relative below the working folder and absolute elsewhere, as git-codereview prints it. */
export function shownPath({ root, context }: Project, path: string): string {
  const below = relative(context.cwd, join(root, path));
  return below.split(sep)[0] === '..' || isAbsolute(below) ? join(root, path) : below;
}

export function describeFaults(project: Project, verdicts: UnformattedFile[]): string[] {
  const lines = verdicts.flatMap(({ change, formatting }) => {
    if (formatting.state !== 'broken') return [];
    const { line, column, message } = formatting.fault;
    return [`${shownPath(project, change.path)}:${line}:${column}: ${message}`];
  });
  return [...new Set(lines)];
}
