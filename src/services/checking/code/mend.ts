import { isUtf8 } from 'node:buffer';
import { gofmt } from '../../../checks/golang/gofmt.ts';
import type { Finding, TextEdit } from '../../../model/finding.ts';
import { toCrlf } from '../../../model/line-ends.ts';
import type { Batch } from './batch.ts';
import { type Run, reviewBatch } from './review.ts';

export interface MendedFile {
  commit: string | undefined;
  path: string;
  text: string;
}

/** Where two edits overlap, the later one waits for the next run. */
export function applyEdits(text: string, edits: TextEdit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < done) continue;
    parts.push(text.slice(done, edit.start), edit.text);
    done = edit.end;
  }
  return parts.join('') + text.slice(done);
}

export async function mendBatch(run: Run, batch: Batch): Promise<MendedFile[]> {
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
    const text = applyEdits(
      String(file.content),
      findings.flatMap(({ edits = [] }) => edits),
    );
    return { file, text, untidy: findings.some(({ rule }) => rule === gofmt.id) };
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
