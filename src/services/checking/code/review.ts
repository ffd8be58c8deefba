import { copyright } from '../../../checks/commit/copyright.ts';
import { tests } from '../../../checks/commit/tests.ts';
import { gofmt } from '../../../checks/golang/gofmt.ts';
import { EXCESSES, tooLarge } from '../../../checks/golang/too-large.ts';
import { isOn, type Policy, runRules } from '../../../checks/policy.ts';
import { Gofmt } from '../../../go/gofmt.ts';
import { scan } from '../../../go/scan.ts';
import { findGoTool, INSTALL_GO } from '../../../go/toolchain.ts';
import type { Commit } from '../../../model/commit.ts';
import { reasonOf } from '../../../model/errors.ts';
import type { Finding } from '../../../model/finding.ts';
import { inBackground, lazy } from '../../../model/lazy.ts';
import { isProject } from '../../project/project.ts';
import type { CheckScope, Gap, Inspection } from '../inspection.ts';
import type { Batch } from './batch.ts';
import { reviewBenchmarks } from './benchmarks.ts';
import { reviewFormatting } from './formatting.ts';
import { batchesOfCommits } from './from-commits.ts';
import { reviewHeader } from './headers.ts';
import { located, type Reading, readSource } from './reading.ts';
import { reviewOutline } from './source-rules.ts';

export interface Review extends Inspection {
  readings: Reading[];
}

/** What the batches of one run share. */
export interface Run {
  scope: CheckScope;
  batches: (() => Promise<Batch>)[];
  formatter(): Promise<Gofmt | undefined>;
}

export async function startRun(scope: CheckScope): Promise<Run> {
  const { workspace, subject, policy } = scope;
  const wantsHeaders = isOn(policy, copyright.id);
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

async function checkFormatting(formatter: Gofmt | undefined, readings: Reading[], policy: Policy): Promise<Inspection> {
  const gap = (status: Gap['status'], reason: string): Inspection => ({
    findings: [],
    gaps: [{ group: 'go', status, reason }],
  });
  if (readings.length === 0) return { findings: [], gaps: [] };
  if (!formatter) return gap('skipped', `gofmt was not found. ${INSTALL_GO}`);
  try {
    return { findings: await reviewFormatting(formatter, readings, policy), gaps: [] };
  } catch (error) {
    return gap('unknown', reasonOf(error));
  }
}

/** Whether more than comments and layout changed. */
function isRecoded({ source, file }: Reading): boolean {
  const bare = (text: string): string => {
    const { comments } = scan(text);
    const pieces = comments.map(({ end }, at) => text.slice(end, comments[at + 1]?.start));
    return (text.slice(0, comments[0]?.start) + pieces.join('')).replace(/\s+/g, '');
  };
  return source.before ? bare(String(source.before)) !== bare(file.text) : file.declarations.length > 0;
}

function checkForTests({ hash, files }: Commit, readings: Reading[], policy: Policy): Finding[] {
  const recoded = (): string | undefined =>
    readings.find((reading) => reading.source.commit === hash && isRecoded(reading))?.source.path;
  return runRules([tests], { paths: files.map(({ path }) => path), recoded }, policy, hash);
}

export async function reviewBatch({ scope, batches, formatter }: Run, batch: Batch): Promise<Review> {
  const { policy, workspace } = scope;
  const skips: Inspection = { findings: [], gaps: [] };
  const readings = batch.sources.flatMap((source) => {
    const file = readSource(source);
    if (typeof file !== 'string') return file ? { source, file } : [];
    skips.findings.push(
      ...runRules([tooLarge], file, policy, source.commit).map((note) => ({ ...note, path: source.shown })),
    );
    skips.gaps.push(...gapsInSourceGroups(`${source.shown} ${EXCESSES[file]}`));
    return [];
  });

  // gofmt starts first, so that it runs beside the rules.
  const toFormat = isOn(policy, gofmt.id) ? readings.filter(({ source }) => source.wantsGofmt) : [];
  const formatting = inBackground(
    checkFormatting(toFormat.length > 0 ? await formatter() : undefined, toFormat, policy),
  );
  const expectedBytes = batches.length * readings.reduce((bytes, { source }) => bytes + source.size, 0);
  const parsing = { assetDir: workspace.context.assetDir, expectedBytes: expectedBytes / 4 };
  const reviewFile = async (reading: Reading): Promise<Finding[]> => {
    const [outline, bench] = await Promise.all([
      reviewOutline(reading, policy),
      reviewBenchmarks(reading, policy, parsing),
    ]);
    skips.gaps.push(...bench.gaps);
    return [...outline, ...bench.findings].map((finding) => located(reading, finding));
  };
  const perFile = await Promise.all([
    ...batch.newFiles.map((file) => reviewHeader(file, policy)),
    ...readings.filter(({ file }) => file.sound).map(reviewFile),
  ]);
  const perCommit = batch.commits.flatMap((commit) => checkForTests(commit, readings, policy));
  const { findings, gaps } = await formatting;
  return {
    readings,
    findings: [skips.findings, findings, ...perFile, perCommit].flat(),
    gaps: [...gaps, ...skips.gaps],
  };
}
