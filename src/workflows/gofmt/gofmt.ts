import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeBlob } from '../../git/blobs.ts';
import { changedInIndex, changedInWorkTree, isInWorkTreeOnly } from '../../git/changed-files.ts';
import { refreshTimeStamps, stageBlobs } from '../../git/index-entries.ts';
import type { TreeEdit } from '../../git/trees.ts';
import { emptyTree } from '../../git/trees.ts';
import { Gofmt } from '../../go/gofmt.ts';
import { INSTALL_GO } from '../../go/toolchain.ts';
import type { FileChange } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { toCrlf } from '../../model/line-ends.ts';
import { shellQuote } from '../../model/words.ts';
import {
  describeFaults,
  findUnformatted,
  readVersions,
  reallyChanged,
  shownPath,
  type UnformattedFile,
  wantsGofmt,
} from '../../services/hooks/unformatted.ts';
import { findGoTool } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { findBranchpoint } from '../../services/stack/stack.ts';
import { findUpstream } from '../../services/stack/upstream.ts';

export interface Reformatting {
  /** Sorted. A file whose two versions differ has "(staged)" or "(unstaged)" after its name. */
  files: string[];
  /** Syntax errors, as path:line:column: message. */
  faults: string[];
}

async function baseOf(project: Project): Promise<string> {
  const { head, remote, git } = project;
  if (!head.commit) return emptyTree(git);
  const upstream = remote && findUpstream(project);
  return upstream ? findBranchpoint(project, upstream) : head.commit;
}

function inWorkTree(staged: FileChange): FileChange {
  return { ...staged, status: 'modified', oldBlob: staged.blob, blob: '0' };
}

async function rewrite(project: Project, verdicts: UnformattedFile[]): Promise<void> {
  const { git, context, root } = project;
  const untidy = verdicts.flatMap(({ formatting, ...version }) =>
    formatting.state === 'differs' ? [{ ...version, formatted: formatting.formatted }] : [],
  );
  // The index comes first: if it is locked, nothing has changed.
  const entries: TreeEdit[] = [];
  for (const { change, formatted } of untidy.filter(({ change }) => !isInWorkTreeOnly(change))) {
    entries.push({ ...change, blob: context.dryRun ? change.blob : await writeBlob(git, formatted) });
  }
  if (entries.length > 0) await stageBlobs(git, entries);
  for (const { change, formatted, converted } of untidy.filter(({ change }) => isInWorkTreeOnly(change))) {
    const path = shownPath(project, change.path);
    context.trace(`gofmt -w ${shellQuote(path)}`);
    try {
      if (!context.dryRun) writeFileSync(join(root, change.path), converted ? toCrlf(formatted) : formatted);
    } catch (error) {
      throw new GcrError(`cannot write ${path}`, {
        why: (error as Error).message,
        next: "Make it writable, then run 'gcr gofmt' again.",
      });
    }
  }
  if (entries.length > 0) await refreshTimeStamps(git);
}

/** Formats what changed since the branchpoint: the index's version in the index, the work tree's in the work tree. */
export async function reformat(project: Project, { listOnly }: { listOnly: boolean }): Promise<Reformatting> {
  const { git, context } = project;
  const [inIndex, edited, program] = await Promise.all([
    baseOf(project).then((base) => changedInIndex(git, base)),
    changedInWorkTree(git),
    findGoTool(context, project.root, 'gofmt'),
  ]);
  const staged = inIndex.filter(wantsGofmt);
  const editedPaths = new Set(edited.map(({ path }) => path));
  const stagedPaths = new Set(staged.map(({ path }) => path));
  const local = [...edited.filter(wantsGofmt), ...staged.filter(({ path }) => !editedPaths.has(path)).map(inWorkTree)];
  if (staged.length + local.length === 0) return { files: [], faults: [] };
  if (!program) throw new GcrError('gofmt was not found', { next: INSTALL_GO });

  const versions = await readVersions(project, [...staged, ...local]);
  const localVersions = versions.filter(({ change }) => isInWorkTreeOnly(change));
  const differing = new Set((await reallyChanged(project, localVersions)).map(({ change }) => change.path));
  for (const { path, status } of edited) if (status === 'deleted') differing.add(path);
  const verdicts = await findUnformatted(
    new Gofmt(context, program),
    versions.filter(({ change }) => stagedPaths.has(change.path) || differing.has(change.path)),
  );
  if (!listOnly) await rewrite(project, verdicts);

  const names = verdicts
    .filter(({ formatting }) => formatting.state === 'differs')
    .map(({ change }) => {
      const side = isInWorkTreeOnly(change) ? ' (unstaged)' : ' (staged)';
      return shownPath(project, change.path) + (differing.has(change.path) ? side : '');
    });
  return { files: [...new Set(names)].sort(), faults: describeFaults(project, verdicts) };
}
