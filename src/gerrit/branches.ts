import type { CallOptions, GerritRest } from './server.ts';

export async function readBranchTip(
  rest: GerritRest,
  project: string,
  branch: string,
  options: CallOptions,
): Promise<string | undefined> {
  const path = `/projects/${encodeURIComponent(project)}/branches/${encodeURIComponent(branch)}`;
  return (await rest.get<{ revision?: string } | undefined>(path, options))?.revision;
}
