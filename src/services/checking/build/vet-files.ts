import { resolve } from 'node:path';
import { runRules } from '../../../checks/policy.ts';
import { GoCommand } from '../../../go/command.ts';
import { isGenerated } from '../../../go/generated.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import { runVet } from '../../../go/vet.ts';
import { reasonOf } from '../../../model/errors.ts';
import { findGoTool } from '../../project/go-tools.ts';
import { isProject } from '../../project/project.ts';
import { batchesOfFiles } from '../code/from-files.ts';
import { folderOf, type Source } from '../code/source.ts';
import type { CheckScope, Gap, Inspection } from '../inspection.ts';

function gap(status: Gap['status'], reason: string): Inspection {
  return { findings: [], gaps: [{ group: 'go', status, reason }] };
}

async function vetFolder(
  { policy }: CheckScope,
  go: GoCommand,
  folder: string,
  sources: Source[],
): Promise<Inspection> {
  if (!sources[0]?.placement) return gap('skipped', `go vet needs a go.mod above ${sources[0]?.shown}`);
  const { diagnostics, obstacle } = await runVet(go, { folder: resolve(folder) }, ['.']);
  const messages = diagnostics.flatMap(({ file, line, column, message }) => {
    const source = sources.find(({ path, content }) => resolve(path) === file && !isGenerated(String(content)));
    const excerpt = String(source?.content).split('\n', line)[line - 1];
    return source ? { path: source.shown, line, column, excerpt, message, target: '' } : [];
  });
  const fault = obstacle ?? (messages.length === 0 ? diagnostics.find(({ fatal }) => fatal)?.message : undefined);
  const { gaps } = fault ? gap('unknown', `go vet could not finish: ${fault}`) : { gaps: [] };
  return { findings: runRules(policy, 'vetOutput', messages), gaps };
}

/** `--files --vet`: whole files, where they are. Each folder has a run of its own, so that one cannot stop the rest. */
export async function vetFiles(scope: CheckScope): Promise<Inspection> {
  const { workspace, subject, offline } = scope;
  const program = await findGoTool(workspace.context, isProject(workspace) ? workspace.root : undefined, 'go');
  if (!program) return gap('skipped', `go was not found. ${INSTALL_GO}`);
  const go = new GoCommand(workspace.context, program, { offline });
  const progress = workspace.context.dialog.progress('Running go vet');
  const parts: Inspection[] = [];
  try {
    for (const read of batchesOfFiles(workspace, subject.kind === 'files' ? subject.paths : [], false)) {
      const { sources } = await read();
      for (const folder of new Set(sources.map(({ path }) => folderOf(path)))) {
        const own = sources.filter(({ path }) => folderOf(path) === folder);
        parts.push(await vetFolder(scope, go, folder, own).catch((error) => gap('unknown', reasonOf(error))));
      }
    }
  } finally {
    progress.done();
  }
  return { findings: parts.flatMap(({ findings }) => findings), gaps: parts.flatMap(({ gaps }) => gaps) };
}
