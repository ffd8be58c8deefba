import type { Problem } from '../../model/finding.ts';
import type { StaleFile } from './facts.ts';

const VERBS = { added: 'create', modified: 'change', deleted: 'delete' };

/** The fix is the file as the command wrote it, unless that would bring the parent's arrears along. */
export function staleFileProblem(
  command: string,
  { path, status, mode, blob, folder, sample, wasStale }: StaleFile,
): Problem {
  return {
    path,
    message: [`'${command}' would ${VERBS[status]} this file.`, ...sample.map((line) => `  ${line}`)].join('\n'),
    hint: `Run '${command}'${folder && ` in ${folder}`}, and add the result to the change.`,
    replacement: wasStale ? undefined : { mode: status === 'deleted' ? '0' : mode, blob },
    atMost: wasStale ? 'warning' : undefined,
  };
}
