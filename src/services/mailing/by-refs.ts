// The overwrite guard for when Gerrit answers git and nothing else: a change's refs still list its patch sets.
import { type Change, type PatchSet, patchSetPattern } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { listRemoteRefs } from '../server/fetch.ts';
import { type ChangeRecord, recordsOf } from '../server/records.ts';
import { readRelations } from '../server/relations.ts';
import { workOf } from '../stack/stack.ts';
import type { MailSelection } from './select.ts';

async function changeFromRefs(project: Project, { changeId, number, target }: ChangeRecord): Promise<Change[]> {
  const refs = (await listRemoteRefs(project, patchSetPattern(number)).catch(ignoreFailure)) ?? [];
  const uploader = { name: 'Someone' };
  const patchSets = [...refs]
    .map(
      ([ref, commit]): PatchSet => ({ number: Number(ref.split('/').at(-1)), ref, commit, kind: 'REWORK', uploader }),
    )
    .filter((patchSet) => patchSet.number > 0)
    .sort((a, b) => a.number - b.number);
  const current = patchSets.at(-1);
  const unknown = { project: '', subject: '', url: '', owner: {}, wip: false, private: false, hashtags: [] };
  return current ? [{ ...unknown, number, changeId, branch: target, status: 'open', current, patchSets }] : [];
}

/** The relations of those commits whose change numbers this branch has on record. */
export async function relationsByRefs({ project, stack, commits }: MailSelection): Promise<Relation[]> {
  const ids = changeIdsIn(commits);
  const records = (await recordsOf(project, project.head.branch)).filter(
    ({ changeId, number, target }) => number > 0 && ids.includes(changeId) && target === stack.upstream.branch,
  );
  const changes = await Promise.all(records.map((record) => changeFromRefs(project, record)));
  return readRelations(project, workOf(project, stack), changes.flat(), commits);
}
