import { statSync } from 'node:fs';
import { join } from 'node:path';
import { changedInIndex, changedInWorkTree, editedSinceHead } from '../../git/changed-files.ts';
import { Gofmt } from '../../go/gofmt.ts';
import { INSTALL_GO } from '../../go/toolchain.ts';
import type { FileChange } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { counted, listed } from '../../model/words.ts';
import { findGoTool } from '../project/go-tools.ts';
import type { Project } from '../project/project.ts';
import { describeFaults, findUnformatted, readVersions, reallyChanged, shownPath, wantsGofmt } from './unformatted.ts';

export interface FormatGateOptions {
  /** Files that are the same in this commit are not looked at. */
  base: string;
  /** Judge the work tree, as `git commit -a` would take it, instead of the index. */
  all: boolean;
}

const LARGE_BYTES = 1 << 20;

/** Much code takes seconds to format, so a file of it is judged by the commit that edits it, not by each amend. */
async function withoutCommittedBulk(
  { git, root, head }: Project,
  changes: FileChange[],
  all: boolean,
): Promise<FileChange[]> {
  const sizes = changes.map(({ path }) => statSync(join(root, path), { throwIfNoEntry: false })?.size ?? 0);
  if (!head.commit || sizes.reduce((sum, size) => sum + size, 0) <= LARGE_BYTES) return changes;
  const edited = new Set(await editedSinceHead(git, all));
  return changes.filter(({ path }) => edited.has(path));
}

/** Refuses a commit whose Go files are not gofmt-clean. Where `go/gofmt` is set below error, it only warns. */
export async function requireFormatted(project: Project, { base, all }: FormatGateOptions): Promise<void> {
  const { context, git, settings } = project;
  const level = (settings.value('rule.go/gofmt') ?? settings.value('rule.go') ?? 'error').toLowerCase();
  if (level === 'off' || level === 'note') return;
  if (context.env.GIT_GOFMT_HOOK === 'off') return context.dialog.say('gofmt is not checked: GIT_GOFMT_HOOK is off.');

  const touched = await (all ? changedInWorkTree(git, base) : changedInIndex(git, base));
  const changes = await withoutCommittedBulk(project, touched.filter(wantsGofmt), all);
  if (changes.length === 0) return;
  const [program, versions] = await Promise.all([
    findGoTool(context, project.root, 'gofmt'),
    readVersions(project, changes),
  ]);
  if (!program) return context.dialog.warn(`gofmt was not found, so formatting is not checked. ${INSTALL_GO}`);
  const verdicts = await reallyChanged(project, await findUnformatted(new Gofmt(context, program), versions));
  if (verdicts.length === 0) return;

  const faults = describeFaults(project, verdicts);
  const untidy = verdicts.filter(({ formatting }) => formatting.state === 'differs');
  const why = listed([...faults, ...untidy.map(({ change }) => shownPath(project, change.path))]);
  const what =
    faults.length > 0
      ? `gofmt cannot parse ${counted(faults.length, 'file')}${untidy.length > 0 ? ` and needs to format ${untidy.length}` : ''}`
      : `gofmt needs to format ${counted(untidy.length, 'file')}`;
  if (level === 'warning') return context.dialog.warn(`${what}; run 'gcr gofmt':\n${why}`);
  throw new GcrError(what, {
    why,
    next: [
      faults.length > 0
        ? "Mend the syntax, stage the result, run 'gcr gofmt', and try again."
        : "Run 'gcr gofmt', then try again.",
      'To commit the code as it is, set GIT_GOFMT_HOOK=off.',
    ],
  });
}
