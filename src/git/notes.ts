import type { Repository } from './repository.ts';

/** Copies notes from old commits to those that replace them, as far as notes.rewriteRef asks that of a rebase. */
export async function copyNotes({ git, config }: Repository, replaced: [old: string, fresh: string][]): Promise<void> {
  if (replaced.length === 0 || !(config.get('notes.rewriteref') ?? git.runtime.env.GIT_NOTES_REWRITE_REF)) return;
  const input = replaced.map((pair) => `${pair.join(' ')}\n`).join('');
  await git.write(['notes', 'copy', '--for-rewrite=rebase'], { input });
}
