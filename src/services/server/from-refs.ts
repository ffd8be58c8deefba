// git may get in where gcr's own requests do not, as through sso://. A change's refs still list its patch sets.
import { changeUrl } from '../../gerrit/address.ts';
import { type Change, type PatchSet, patchSetPattern } from '../../model/change.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from './account.ts';
import { connectGerrit, gerritWebUrl } from './connection.ts';
import { listRemoteRefs } from './fetch.ts';
import type { ChangeRecord } from './records.ts';

/** The refs do not tell a change's state or its people, so it is taken to be open, and the user's own. */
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
  const [name, webUrl] = [connectGerrit(project).project, gerritWebUrl(project)];
  const url = webUrl ? changeUrl(webUrl, name, number) : '';
  const assumed = { subject: '', owner: configuredIdentity(project), wip: false, private: false, hashtags: [] };
  return { ...assumed, project: name, url, number, changeId, branch: target, status: 'open', current, patchSets };
}
