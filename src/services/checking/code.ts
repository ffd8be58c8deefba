import { type Batch, mapBatches } from './code/batch.ts';
import { type CodeRun, gapsInSourceGroups, reviewBatch, startRun } from './code/review.ts';
import type { Inspection, Inspector, Mend } from './inspection.ts';

async function inspectBatch(run: CodeRun, batch: Batch): Promise<Inspection & { files: number }> {
  const { findings, gaps, parsedSources } = await reviewBatch(run, batch);
  // A piece of a string keeps all of it in memory; a copy lets the sources go.
  return { findings: structuredClone(findings), gaps, files: parsedSources.length };
}

export const inspector: Inspector = {
  async inspect(scope) {
    const run = await startRun(scope);
    const parts = await mapBatches(run.batches, (batch) => inspectBatch(run, batch));
    const gaps = parts.flatMap((part) => part.gaps);
    if (scope.subject.kind === 'files' && parts.every(({ files }) => files === 0)) {
      const reason = 'no Go file was given, other than generated, vendor and testdata ones';
      gaps.push({ group: 'commit', status: 'skipped', reason }, ...gapsInSourceGroups(reason));
    }
    return { findings: parts.flatMap((part) => part.findings), gaps };
  },

  async mend(scope) {
    const [run, { mendBatch }] = await Promise.all([startRun(scope), import('./code/mend.ts')]);
    const mends = new Map<string, Mend>();
    for (const { commit = '', path, text } of (
      await mapBatches(run.batches, (batch) => mendBatch(run, batch))
    ).flat()) {
      mends.set(commit, { files: (mends.get(commit)?.files ?? new Map()).set(path, text) });
    }
    return mends;
  },
};
