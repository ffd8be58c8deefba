import { isForge } from '../../config/remotes.ts';
import { addRemote, readRemoteNames, setConfig } from '../../git/setup.ts';
import { usageError } from '../../model/errors.ts';
import { parseRemoteUrl, printableUrl } from '../../model/remote-url.ts';
import type { Project } from '../../services/project/project.ts';
import { describeMirror, findMirror } from '../../services/server/mirror.ts';
import { report, type SetupOptions } from './step.ts';

export function requireServerUrl(typed: string): string {
  const url = parseRemoteUrl(typed);
  if (url.scheme !== 'other' && url.path && !isForge(url) && !/^-|\s/.test(typed)) return typed;
  throw usageError(
    `'${printableUrl(typed)}' is not the URL of a project on Gerrit`,
    "Give the one from the project's clone command, as in 'gcr setup --remote https://go.googlesource.com/net'.",
  );
}

async function chooseUrl(project: Project): Promise<string | undefined> {
  const {
    context: { dialog },
    remote,
  } = project;
  const mirror = findMirror(project);
  if (remote && !mirror && parseRemoteUrl(remote.serverUrl).scheme !== 'other') return undefined;
  if (mirror) dialog.say(`${describeMirror(mirror, project)}.`);
  if (mirror?.gerritUrl) {
    // A server that only the repository names is never chosen by default: git would sign in to it.
    const wanted = await dialog.confirm(`Point it at ${mirror.gerritUrl}?`, mirror.wellKnown);
    return wanted ? mirror.gerritUrl : undefined;
  }
  const typed = (await dialog.input("The project's URL on Gerrit (Enter to skip):", '')).trim();
  return typed ? requireServerUrl(typed) : undefined;
}

/** Points the review remote at Gerrit. A fork stays at hand under another name. */
export async function setUpRemote(project: Project, options: SetupOptions): Promise<void> {
  const { git, config, remote } = project;
  const url = options.remote ?? (await chooseUrl(project));
  if (!url || (url === remote?.configuredUrl && url === remote.pushUrl)) return;
  const names = await readRemoteNames(git);
  const unused = (...candidates: string[]): string | undefined => candidates.find((name) => !names.includes(name));
  if (!remote || !names.includes(remote.name)) {
    const name = unused('origin') ?? 'gerrit';
    await addRemote(git, name, url);
    return report(project, `Added the remote ${name}. Run 'git fetch ${name}' to get its branches.`);
  }
  const mirror = findMirror(project);
  const keptAs = mirror && mirror.kind !== 'mirror' ? unused('fork', 'github') : undefined;
  if (keptAs) await addRemote(git, keptAs, config.get(`remote.${remote.name}.pushurl`) ?? remote.configuredUrl);
  await setConfig(git, 'local', `remote.${remote.name}.url`, url);
  if (config.get(`remote.${remote.name}.pushurl`)) await setConfig(git, 'local', `remote.${remote.name}.pushurl`, url);
  const old = keptAs ? `The old URL is now the remote ${keptAs}.` : `It was ${printableUrl(remote.configuredUrl)}.`;
  report(project, `${remote.name} is now ${printableUrl(url)}. ${old}`);
}
