import { needs, type Policy, runRules } from '../../../checks/policy.ts';
import { Gofmt } from '../../../go/gofmt.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import { reasonOf } from '../../../model/errors.ts';
import type { Finding } from '../../../model/finding.ts';
import { inBackground, lazy } from '../../../model/lazy.ts';
import { findGoTool } from '../../project/go-tools.ts';
import { isProject } from '../../project/project.ts';
import type { CheckScope, Gap, Inspection } from '../inspection.ts';
import type { Batch } from './batch.ts';
import { reviewBenchmarks } from './benchmarks.ts';
import { reviewFormatting } from './formatting.ts';
import { batchesOfCommits } from './from-commits.ts';
import { reviewHeader } from './headers.ts';
import { located, type ParsedSource, readSource } from './parsed-source.ts';
import { reviewOutline } from './source-rules.ts';
import { checkForTests } from './untested.ts';

export interface BatchReview extends Inspection {
  parsedSources: ParsedSource[];
}

/** What the batches of one run share. */
export interface CodeRun {
  scope: CheckScope;
  batches: (() => Promise<Batch>)[];
  formatter(): Promise<Gofmt | undefined>;
}

export async function startRun(scope: CheckScope): Promise<CodeRun> {
  const { workspace, subject, policy } = scope;
  const wantsHeaders = needs(policy, 'newFile');
  const batches =
    subject.kind === 'files'
      ? (await import('./from-files.ts')).batchesOfFiles(workspace, subject.paths, wantsHeaders)
      : batchesOfCommits(workspace, subject.kind === 'commits' ? subject.commits : [], wantsHeaders);
  const formatter = lazy(async () => {
    const { context } = workspace;
    const program = await findGoTool(context, isProject(workspace) ? workspace.root : undefined, 'gofmt');
    return program ? new Gofmt(context, program) : undefined;
  });
  return { scope, batches, formatter };
}

export function gapsInSourceGroups(reason: string): Gap[] {
  return (['bench', 'comment', 'go'] as const).map((group) => ({ group, status: 'skipped', reason }));
}

async function checkFormatting(
  formatter: Gofmt | undefined,
  parsedSources: ParsedSource[],
  policy: Policy,
): Promise<Inspection> {
  const gap = (status: Gap['status'], reason: string): Inspection => ({
    findings: [],
    gaps: [{ group: 'go', status, reason }],
  });
  if (parsedSources.length === 0) return { findings: [], gaps: [] };
  if (!formatter) return gap('skipped', `gofmt was not found. ${INSTALL_GO}`);
  try {
    return { findings: await reviewFormatting(formatter, parsedSources, policy), gaps: [] };
  } catch (error) {
    return gap('unknown', reasonOf(error));
  }
}

export async function reviewBatch({ scope, batches, formatter }: CodeRun, batch: Batch): Promise<BatchReview> {
  const { policy, workspace } = scope;
  const skips: Inspection = { findings: [], gaps: [] };
  const parsedSources = batch.sources.flatMap((source) => {
    const file = readSource(source);
    if (typeof file !== 'string') return file ? { source, file } : [];
    skips.findings.push(
      ...runRules(policy, 'skippedCode', { excess: file }, source.commit).map((note) => ({
        ...note,
        path: source.shown,
      })),
    );
    skips.gaps.push(...gapsInSourceGroups(`${source.shown} ${file}`));
    return [];
  });

  // gofmt starts first, so that it runs beside the rules.
  const toFormat = needs(policy, 'formatting') ? parsedSources.filter(({ source }) => source.wantsGofmt) : [];
  const formatting = inBackground(
    checkFormatting(toFormat.length > 0 ? await formatter() : undefined, toFormat, policy),
  );
  const expectedBytes = batches.length * parsedSources.reduce((bytes, { source }) => bytes + source.size, 0);
  const parsing = { assetDir: workspace.context.assetDir, expectedBytes: expectedBytes / 4 };
  const reviewFile = async (parsed: ParsedSource): Promise<Finding[]> => {
    const [outline, bench] = await Promise.all([
      reviewOutline(parsed, policy, parsing.assetDir),
      reviewBenchmarks(parsed, policy, parsing),
    ]);
    skips.gaps.push(...bench.gaps);
    return [...outline, ...bench.findings].map((finding) => located(parsed, finding));
  };
  const perFile = await Promise.all([
    ...batch.newFiles.map((file) => reviewHeader(file, policy)),
    ...parsedSources.filter(({ file }) => file.sound).map(reviewFile),
  ]);
  const perCommit = batch.commits.flatMap((commit) => checkForTests(commit, parsedSources, policy));
  const { findings, gaps } = await formatting;
  return {
    parsedSources,
    findings: [skips.findings, findings, ...perFile, perCommit].flat(),
    gaps: [...gaps, ...skips.gaps],
  };
}
