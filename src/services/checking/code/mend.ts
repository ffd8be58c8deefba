import { isUtf8 } from 'node:buffer';
import { applyFixes } from '../../../checks/fixer.ts';
import type { Finding } from '../../../model/finding.ts';
import { toCrlf } from '../../../model/line-ends.ts';
import type { Batch } from './batch.ts';
import { type CodeRun, reviewBatch } from './review.ts';

export interface MendedFile {
  commit: string | undefined;
  path: string;
  text: string;
}

export async function mendBatch(run: CodeRun, batch: Batch): Promise<MendedFile[]> {
  const fixes = new Map<string, Finding[]>();
  for (const finding of (await reviewBatch(run, batch)).findings.filter(({ fixable }) => fixable)) {
    const key = `${finding.commit}:${finding.path}`;
    if (!fixes.get(key)?.push(finding)) fixes.set(key, [finding]);
  }
  const others = batch.newFiles.map((file) => ({ ...file, converted: false, wantsGofmt: false }));
  const files = new Map([...others, ...batch.sources].map((file) => [`${file.commit}:${file.shown}`, file]));
  const drafts = [...fixes].flatMap(([key, findings]) => {
    const file = files.get(key);
    if (!file || !isUtf8(file.content)) return [];
    const text = applyFixes(String(file.content), findings);
    return { file, text, untidy: findings.some(({ rule }) => rule === 'go/gofmt') };
  });

  // The edits come first, since gofmt would turn a mistyped directive into prose. They may upset alignment in turn.
  const goDrafts = drafts.filter(({ file }) => file.wantsGofmt);
  const formatter = goDrafts.length > 0 ? await run.formatter() : undefined;
  const results = (await formatter?.format(goDrafts.flatMap(({ file, text }) => [file.content, text]))) ?? [];
  for (const [at, draft] of goDrafts.entries()) {
    const [original, edited] = [results[2 * at], results[2 * at + 1]];
    const mayFormat = draft.untidy || original?.state === 'clean';
    if (edited?.state === 'differs' && mayFormat) draft.text = edited.formatted.toString();
    if (edited?.state === 'broken' && original?.state !== 'broken') draft.text = String(draft.file.content);
  }
  return drafts
    .filter(({ file, text }) => text !== String(file.content))
    .map(({ file, text }) => ({
      commit: file.commit,
      path: file.shown,
      text: file.converted ? toCrlf(Buffer.from(text)).toString() : text,
    }));
}
