// Turns the Go tests that a failed job names into commands that run them here.
import { dirname, join, relative, sep } from 'node:path';
import { trackedFilesNamed } from '../../git/search.ts';
import { parseGoMod } from '../../go/module.ts';
import { type FailedTests, failedGoTests } from '../../model/go-failures.ts';
import { LIMITS } from '../../model/limits.ts';
import type { FailedJob } from '../../model/test-reports.ts';
import { shellQuote } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import { readText } from '../../system/files.ts';

const MOST_COMMANDS = 5;

interface Module {
  folder: string;
  path: string;
}

export interface JobWithCommands extends FailedJob {
  commands: string[];
}

/** The longest path first. */
async function readModules({ git, root }: Project): Promise<Module[]> {
  const files = (await trackedFilesNamed(git, 'go.mod')).filter(
    (file) => !/(?:^|\/)(?:testdata|vendor|_\w*)\//.test(file),
  );
  return files
    .map((file) => join(root, file))
    .map((file) => ({ folder: dirname(file), path: parseGoMod(readText(file, LIMITS.settingsBytes) ?? '').path }))
    .sort((a, b) => b.path.length - a.path.length);
}

/** `go test`, told where to run if the package's module is not that of the current folder. */
function goTestFor({ root, context }: Project, modules: Module[], importPath = ''): string[] {
  const fromHere = (path: string): string => shellQuote(relative(context.cwd, path).replaceAll(sep, '/'));
  // Go's own packages are tested by the go that was built from them.
  if (modules.some(({ path }) => path === 'std'))
    return [fromHere(join(root, 'bin', 'go')).replace(/^go$/, './go'), 'test'];
  const holder =
    modules.find(({ path }) => `${importPath}/`.startsWith(`${path}/`)) ??
    modules.find(({ folder }) => folder === root);
  const around = modules.filter(({ folder }) => `${context.cwd}${sep}`.startsWith(folder + sep));
  const isHere = importPath
    ? around.sort((a, b) => b.folder.length - a.folder.length)[0] === holder
    : holder?.folder === context.cwd;
  return holder && !isHere ? ['go test -C', fromHere(holder.folder)] : ['go test'];
}

function commandFor(project: Project, modules: Module[], job: FailedJob, { importPath, names }: FailedTests): string {
  const pattern = names.length > 1 ? `(${names.join('|')})` : names[0];
  const flags = [/\brace\b/.test(job.name) && '-race', pattern && `-run '^${pattern}$'`].filter(Boolean);
  return [...goTestFor(project, modules, importPath), ...flags, importPath ?? './...'].join(' ');
}

export async function withTestCommands(project: Project, jobs: FailedJob[]): Promise<JobWithCommands[]> {
  const failures = jobs.map(({ summary = '' }) => failedGoTests(summary).slice(0, MOST_COMMANDS));
  const modules = failures.flat().length > 0 ? await readModules(project) : [];
  return jobs.map((job, at) => ({
    ...job,
    commands: failures[at]?.map((tests) => commandFor(project, modules, job, tests)) ?? [],
  }));
}
