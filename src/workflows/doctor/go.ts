import { existsSync, realpathSync } from 'node:fs';
import { delimiter, isAbsolute, join, sep } from 'node:path';
import { goSetting, isOlder, readGoVersion } from '../../go/installation.ts';
import { INSTALL_GO, TOOL_USES } from '../../go/toolchain.ts';
import { findGoTool, findMissingTools } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { isGoItself, moduleAt } from '../../services/server/mirror.ts';
import { type Diagnosis, item } from './item.ts';

const FIRST_TO_FETCH_TOOLCHAINS = '1.21';

function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

export async function examineToolchain({ context, root }: Project): Promise<Diagnosis> {
  const [go, gofmt] = await Promise.all([findGoTool(context, root, 'go'), findGoTool(context, root, 'gofmt')]);
  const warn = (reason: string, fix: string): Diagnosis => item('toolchain', 'warned', reason, fix);
  if (!go) return warn('go was not found', INSTALL_GO);
  const found = await readGoVersion(context, go);
  if (!found) return warn(`${go} does not run`, INSTALL_GO);
  const name = `Go ${found.version} (${found.compiler})`;
  if (!gofmt) return warn(`${name} has no gofmt, so formatting goes unchecked`, INSTALL_GO);
  if (isGoItself(root) && !real(go).startsWith(real(root) + sep)) {
    const build = `Run ${context.platform === 'win32' ? 'make.bat' : './make.bash'} in src, then test with bin/go.`;
    return warn(`this checkout is not built, and the installed ${name} would not test your changes`, build);
  }
  const wanted = moduleAt(root)?.goVersion;
  if (!wanted || !isOlder(found.version, wanted)) return item('toolchain', 'passed', `${name}, with gofmt`);
  const fetches =
    found.compiler === 'gc' &&
    !isOlder(found.version, FIRST_TO_FETCH_TOOLCHAINS) &&
    (goSetting(context, 'GOTOOLCHAIN') ?? 'auto').endsWith('auto');
  const older = `${name} is older than the ${wanted} that go.mod asks for`;
  if (fetches) return warn(`${older}; go will fetch that one, but gofmt stays old`, INSTALL_GO);
  return item('toolchain', 'failed', older, INSTALL_GO);
}

export async function examineGoTools({ context, root }: Project): Promise<Diagnosis> {
  const missing = await findMissingTools(context, root);
  if (missing.length === 0) return item('go-tools', 'passed', 'staticcheck and benchstat are installed');
  const reasons = missing.map((tool) => `${tool} is missing; it ${TOOL_USES[tool]}`);
  return item('go-tools', 'warned', reasons.join('\n'), "Run 'gcr setup --tools'.");
}

export async function examineGoEnvironment({ context, root }: Project): Promise<Diagnosis> {
  const fail = (reason: string, fix: string): Diagnosis => item('go-env', 'failed', reason, fix);
  const goroot = goSetting(context, 'GOROOT');
  const gopath = (goSetting(context, 'GOPATH') ?? join(context.home, 'go')).split(delimiter).filter(Boolean);
  const unset = 'Unset GOROOT: go finds its own.';
  if (goroot && !existsSync(join(goroot, 'src', 'runtime')) && !existsSync(join(goroot, 'pkg'))) {
    return fail(`GOROOT is ${goroot}, which holds no Go`, unset);
  }
  const relative = gopath.find((entry) => !isAbsolute(entry));
  if (relative)
    return fail(`GOPATH has ${relative}, which is not an absolute path`, 'Spell it out in full, or unset GOPATH.');
  const itself = isGoItself(root);
  if (itself && goroot && real(goroot) !== real(root)) {
    return fail(`GOROOT is ${goroot}, so go would build that and not this checkout`, unset);
  }
  const around = gopath.find((entry) => real(root).startsWith(join(real(entry), 'src') + sep));
  if (itself && around)
    return fail(`this checkout of Go lies inside GOPATH (${around})`, 'Move it elsewhere, such as ~/goroot.');
  const shared = gopath.find((entry) => real(entry) === real(itself ? root : (goroot ?? '')));
  if (shared)
    return fail(
      `${shared} is both GOPATH and GOROOT`,
      "Give GOPATH a folder of its own, with 'go env -w GOPATH=FOLDER'.",
    );
  return item('go-env', 'passed', 'GOROOT and GOPATH are in order');
}
