// A rewrite is compiled before it is kept.
import { writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { ToolMessage } from '../../../checks/build/facts.ts';
import { writeBlob } from '../../../git/blobs.ts';
import { readCommit } from '../../../git/commits.ts';
import { editTree, scaffoldCommit } from '../../../git/trees.ts';
import { GoCommand } from '../../../go/command.ts';
import { compile } from '../../../go/compile.ts';
import { outlineOf } from '../../../go/outline.ts';
import { targetFor } from '../../../go/targets.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import { listFolder } from '../../../system/files.ts';
import { withScratchFolder } from '../../../system/scratch.ts';
import { findGoTool } from '../../project/go-tools.ts';
import { isProject, type Project } from '../../project/project.ts';
import type { MendedFile } from '../code/batch.ts';
import type { CheckScope } from '../inspection.ts';
import { runSteps } from './steps.ts';
import { findToolchain } from './toolchain.ts';
import { constraintOfFile } from './touched.ts';
import type { Verdicts } from './verdicts.ts';

const firstLine = (text: string | undefined): string | undefined => text?.split('\n', 1)[0];

async function faultInCommit(scope: CheckScope, hash: string, { path, text }: MendedFile): Promise<string | undefined> {
  const project = scope.workspace as Project;
  const { git } = project;
  const tree = await editTree(git, `${hash}^{tree}`, [{ path, mode: '100644', blob: await writeBlob(git, text) }]);
  const trial = await readCommit(git, await scaffoldCommit(git, tree, [hash]));
  const verdicts: Verdicts = {};
  const run = { scope, project, program: await findToolchain(project), deadline: undefined, show() {} };
  await runSteps(run, trial, ['compile'], verdicts);
  const { facts = [], gaps = [] } = verdicts.compile ?? {};
  return firstLine((facts as ToolMessage[])[0]?.message ?? gaps[0]?.reason);
}

async function faultOnDisk(
  { workspace, offline }: CheckScope,
  { path, text }: MendedFile,
): Promise<string | undefined> {
  const { context } = workspace;
  const program = await findGoTool(context, isProject(workspace) ? workspace.root : undefined, 'go');
  if (!program) return `go was not found. ${INSTALL_GO}`;
  const go = new GoCommand(context, program, { offline });
  const file = resolve(context.cwd, path);
  const folder = dirname(file);
  return withScratchFolder(async (scratch) => {
    const [copy, overlay] = [join(scratch, 'rewritten.go'), join(scratch, 'overlay.json')];
    writeFileSync(copy, text);
    writeFileSync(overlay, JSON.stringify({ Replace: { [file]: copy } }));
    const target = targetFor(constraintOfFile(basename(file), outlineOf(text)), await go.readHost(scratch));
    const goMod = String((await go.run(['env', 'GOMOD'], { folder })).stdout).trim();
    const loose = listFolder(folder)
      .filter((name) => name.endsWith('.go'))
      .map((name) => `./${name}`);
    const { errors, compiled, obstacle } = await compile(
      go,
      { folder, target },
      goMod.endsWith('go.mod') ? ['.'] : loose,
      overlay,
    );
    return firstLine(errors[0]?.message ?? obstacle) ?? (compiled.has(file) ? undefined : 'no build includes the file');
  });
}

/** Why the package cannot be shown to compile with this text for one of its files. Undefined when it does compile. */
export async function whyNotCompiling(scope: CheckScope, rewritten: MendedFile): Promise<string | undefined> {
  const progress = scope.workspace.context.dialog.progress('Compiling the rewrite');
  const trial = rewritten.commit ? faultInCommit(scope, rewritten.commit, rewritten) : faultOnDisk(scope, rewritten);
  return trial.finally(() => progress.done());
}
