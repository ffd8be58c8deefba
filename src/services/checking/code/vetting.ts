import { existsSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { runRules } from '../../../checks/policy.ts';
import { exportCommit } from '../../../git/export.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import { runVet, type Vetting } from '../../../go/vet.ts';
import { reasonOf } from '../../../model/errors.ts';
import type { Environment } from '../../../system/runtime.ts';
import { withScratchFolder } from '../../../system/scratch.ts';
import { findGoTool } from '../../project/go-tools.ts';
import { isProject } from '../../project/project.ts';
import type { CheckScope, Inspection } from '../inspection.ts';
import { isAnswerable, located, type ParsedSource } from './parsed-source.ts';
import { folderOf } from './source.ts';

function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** The standard library can be vetted only as a GOROOT, so the exported tree borrows the built tools. */
function asGoRoot(base: string, go: string): Environment {
  const tools = join(dirname(dirname(realpathSync(go))), 'pkg');
  if (!existsSync(join(base, 'pkg'))) symlinkSync(tools, join(base, 'pkg'), 'junction');
  return { GOROOT: base };
}

function judge(scope: CheckScope, base: string, parsedSources: ParsedSource[], vetting: Vetting): Inspection {
  const byFile = groupBy(vetting.diagnostics, ({ file }) => file);
  const findings = parsedSources.flatMap((parsed) => {
    const { source } = parsed;
    return runRules(scope.policy, 'vetOutput', byFile.get(resolve(base, source.path)) ?? [], source.commit)
      .filter((finding) => isAnswerable(source, finding))
      .map((finding) => located(parsed, finding));
  });
  const hidden = vetting.diagnostics.find(
    ({ fatal, message }) => fatal && !findings.some((one) => one.message.endsWith(message)),
  );
  const obstacle = vetting.obstacle ?? (hidden && `a package does not compile: ${hidden.message}`);
  const reason = `go vet could not finish: ${obstacle?.replaceAll(`${base || '\0'}/`, '')}`;
  return { findings, gaps: obstacle ? [{ group: 'go', status: 'unknown', reason }] : [] };
}

/** `base` is the folder that holds the commit's files; it is empty for files on disk. */
async function vetTree(
  scope: CheckScope,
  go: string,
  base: string,
  parsedSources: ParsedSource[],
): Promise<Inspection[]> {
  const inspections: Inspection[] = [];
  for (const [top, members] of groupBy(parsedSources, ({ source }) => source.placement?.top)) {
    if (top === undefined) {
      const reason = `go vet needs a go.mod above ${members[0]?.source.shown}`;
      inspections.push({ findings: [], gaps: [{ group: 'go', status: 'skipped', reason }] });
      continue;
    }
    const inGoTree = base && ['std', 'cmd'].includes(members[0]?.source.placement?.module.path ?? '');
    const env = {
      ...(scope.offline ? { GOPROXY: 'off', GONOPROXY: 'none' } : {}),
      ...(inGoTree ? asGoRoot(base, go) : {}),
    };
    const packages = new Set(members.map(({ source }) => folderOf(source.path).slice(top.length)));
    const vetting = await runVet(scope.workspace.context, go, resolve(base, top), [...packages], env);
    inspections.push(judge(scope, base, members, vetting));
  }
  return inspections;
}

/** Runs go vet on the packages of `parsedSources`. A commit is vetted in a copy, whatever state the work tree is in. */
export async function vetSources(scope: CheckScope, parsedSources: ParsedSource[]): Promise<Inspection[]> {
  const { workspace } = scope;
  const { context, git } = workspace;
  if (parsedSources.length === 0) return [];
  const go = await findGoTool(context, isProject(workspace) ? workspace.root : undefined, 'go');
  if (!go)
    return [{ findings: [], gaps: [{ group: 'go', status: 'skipped', reason: `go was not found. ${INSTALL_GO}` }] }];
  const progress = context.dialog.progress('Running go vet');
  try {
    return await withScratchFolder(async (scratch) => {
      const inspections: Inspection[] = [];
      for (const [commit, members] of groupBy(parsedSources, ({ source }) => source.commit)) {
        const base = commit ? await exportCommit(git, commit, scratch) : '';
        inspections.push(...(await vetTree(scope, go, base, members)));
      }
      return inspections;
    });
  } catch (error) {
    return [{ findings: [], gaps: [{ group: 'go', status: 'unknown', reason: reasonOf(error) }] }];
  } finally {
    progress.done();
  }
}
