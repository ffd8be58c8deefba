// git may get in where gcr's own requests do not, as through sso://. A change's refs still list its patch sets.
import { changeUrl } from '../../gerrit/address.ts';
import { readCommits } from '../../git/commits.ts';
import { type Change, type PatchSet, patchSetPattern } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { splitFooter } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from './account.ts';
import { connectGerrit, gerritWebUrl } from './connection.ts';
import { fetchFromGerrit, listRemoteRefs } from './fetch.ts';
import type { ChangeRecord } from './records.ts';

/** A change's `meta` ref has a commit for each event, and a Branch footer where it was made or moved. */
async function branchInMeta(project: Project, refs: Map<string, string>): Promise<string | undefined> {
  const [ref, commit] = [...refs].find(([name]) => /^refs\/changes\/\d+\/\d+\/meta$/.test(name)) ?? [];
  if (!ref || !commit) return undefined;
  await fetchFromGerrit(project, [ref]);
  const events = await readCommits(project.git, [commit], { files: false });
  const footers = events.flatMap(({ message }) => splitFooter(message).footer);
  return footers.flatMap((line) => /^Branch: refs\/heads\/(\S+)$/.exec(line)?.[1] ?? []).at(-1);
}

/** The change is taken to be open, and the user's own. */
export async function changeFromRefs(project: Project, record: ChangeRecord): Promise<Change | undefined> {
  const { changeId, number, target } = record;
  const refs = await listRemoteRefs(project, patchSetPattern(number));
  const uploader = { name: 'Someone' };
  const patchSets = [...refs]
    .map(
      ([ref, commit]): PatchSet => ({ number: Number(ref.split('/').at(-1)), ref, commit, kind: 'REWORK', uploader }),
    )
    .filter((patchSet) => patchSet.number > 0)
    .sort((a, b) => a.number - b.number);
  const current = patchSets.at(-1);
  if (!current) return undefined;
  const branch = (await branchInMeta(project, refs).catch(ignoreFailure)) ?? target;
  const [name, webUrl] = [connectGerrit(project).project, gerritWebUrl(project)];
  const url = webUrl ? changeUrl(webUrl, name, number) : '';
  const assumed = { subject: '', owner: configuredIdentity(project), wip: false, private: false, hashtags: [] };
  return { ...assumed, project: name, url, number, changeId, branch, status: 'open', current, patchSets };
}
