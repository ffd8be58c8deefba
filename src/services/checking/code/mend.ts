import { isUtf8 } from 'node:buffer';
import { applyFixes } from '../../../checks/fixer.ts';
import { mendImports } from '../../../go/imports.ts';
import { type Finding, isRewrite } from '../../../model/finding.ts';
import { toCrlf } from '../../../model/line-ends.ts';
import type { Batch, MendedFile } from './batch.ts';
import { type CodeRun, reviewBatch } from './review.ts';

async function applyAll(run: CodeRun, batch: Batch, findings: Finding[]): Promise<MendedFile[]> {
  const fixes = new Map<string, Finding[]>();
  for (const finding of findings) {
    const key = `${finding.commit}:${finding.path}`;
    if (!fixes.get(key)?.push(finding)) fixes.set(key, [finding]);
  }
  const others = batch.newFiles.map((file) => ({ ...file, converted: false, wantsGofmt: false }));
  const files = new Map([...others, ...batch.sources].map((file) => [`${file.commit}:${file.shown}`, file]));
  const drafts = [...fixes].flatMap(([key, findings]) => {
    const file = files.get(key);
    if (!file || !isUtf8(file.content)) return [];
    const original = String(file.content);
    const edited = applyFixes(original, findings);
    const text = findings.some(isRewrite) ? mendImports(original, edited) : edited;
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

/** A file whose rewrite does not compile gets only the safe fixes. */
export async function mendBatch(run: CodeRun, batch: Batch): Promise<MendedFile[]> {
  const { scope } = run;
  const { findings } = await reviewBatch(run, batch);
  const safe = findings.filter(({ fixable }) => fixable);
  const rewrites = scope.unsafe ? findings.filter(isRewrite) : [];
  const mended = await applyAll(run, batch, safe);
  if (rewrites.length === 0) return mended;
  const { whyNotCompiling } = await import('../build/trial.ts');
  const isIn = (file: MendedFile) => (other: Pick<Finding, 'commit' | 'path'>) =>
    other.commit === file.commit && other.path === file.path;
  const kept: MendedFile[] = [];
  for (const file of await applyAll(run, batch, [...rewrites, ...safe])) {
    if (!rewrites.some(isIn(file))) continue;
    const fault = await whyNotCompiling(scope, file);
    if (fault)
      scope.workspace.context.dialog.warn(
        `${file.path} was not rewritten, since the result could not be compiled: ${fault}`,
      );
    else kept.push(file);
  }
  return [...mended.filter((file) => !kept.some(isIn(file))), ...kept];
}
