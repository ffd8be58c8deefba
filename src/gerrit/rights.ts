import type { ActionInfo, ChangeInfo } from '@gerritcodereview/typescript-api/rest-api';
import type { Change, Rights } from '../model/change.ts';
import { queryPath } from './rest-changes.ts';
import { anyOf, numberTerms } from './search.ts';
import { type CallOptions, changePath, type GerritRest } from './server.ts';

/** These cost the server ten times what the rest does, so they are asked for only where the advice turns on them. */
const OPTIONS = 'o=DETAILED_LABELS&o=CURRENT_REVISION&o=CURRENT_ACTIONS&o=SKIP_DIFFSTAT';
const MOST_CHANGES = 100;

function rightsOf({ permitted_labels: permitted = {}, revisions = {} }: ChangeInfo): Rights {
  const [current] = Object.values(revisions) as { actions?: { submit?: ActionInfo } }[];
  const submit = current?.actions?.submit;
  // Gerrit leaves the action out or disables it, and only the tooltip tells why.
  const refusal = submit && !submit.enabled ? (submit.title ?? '') : undefined;
  return {
    labels: Object.keys(permitted).filter((label) => permitted[label]?.includes('+1')),
    maySubmit: submit !== undefined && !/permission/i.test(refusal ?? ''),
    submitRefusal: refusal === undefined ? undefined : { text: refusal, isConflict: /^Problems with/.test(refusal) },
  };
}

/** What the signed-in user may do on each change, by number. */
export async function readRights(
  rest: GerritRest,
  changes: Change[],
  options?: CallOptions,
): Promise<Map<number, Rights>> {
  const terms = numberTerms(changes.slice(0, MOST_CHANGES).map(({ number }) => number));
  const infos = await rest.get<ChangeInfo[]>(`${queryPath(anyOf(terms, undefined))}&${OPTIONS}`, options);
  // Nobody who is signed in is told of no labels at all.
  return new Map(infos.filter((info) => info.permitted_labels).map((info) => [info._number, rightsOf(info)]));
}

/** Whether the current patch set conflicts with its branch. */
export async function hasMergeConflict(rest: GerritRest, change: Change, options?: CallOptions): Promise<boolean> {
  const path = `${changePath(change)}/revisions/${change.current.number}/mergeable`;
  return (await rest.get<{ mergeable?: boolean }>(path, options)).mergeable === false;
}

/** The number of the open change that this one is built on. */
export async function readOpenParent(
  rest: GerritRest,
  change: Change,
  options?: CallOptions,
): Promise<number | undefined> {
  type Related = { _change_number?: number; status?: string };
  const path = `${changePath(change)}/revisions/${change.current.number}/related`;
  const { changes = [] } = await rest.get<{ changes?: Related[] }>(path, options);
  const below = changes.slice(changes.findIndex((related) => related._change_number === change.number) + 1);
  return below.find(({ status }) => status === 'NEW')?._change_number;
}
