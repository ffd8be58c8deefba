import { type Policy, runRules } from '../../../checks/policy.ts';
import type { Formatting, Gofmt } from '../../../go/gofmt.ts';
import type { Finding } from '../../../model/finding.ts';
import { LIMITS } from '../../../model/limits.ts';
import { located, type ParsedSource } from './parsed-source.ts';

const CLEAN: Formatting = { state: 'clean' };

export async function reviewFormatting(
  formatter: Gofmt,
  parsedSources: ParsedSource[],
  policy: Policy,
): Promise<Finding[]> {
  const results = await formatter.format(parsedSources.map(({ source }) => source.content));
  const faulty = parsedSources
    .map((parsed, at) => ({ ...parsed, formatting: results[at] ?? CLEAN }))
    .filter(({ formatting }) => formatting.state !== 'clean');
  // Only now is it worth knowing whether a file was already that way.
  const earlier = faulty.map(({ source: { before } }) =>
    before && before.length <= LIMITS.sourceBytes ? before : undefined,
  );
  const earlierResults = (await formatter.format(earlier.filter((content) => content !== undefined))).reverse();
  return faulty.flatMap((parsed, at) => {
    const { source, file, formatting } = parsed;
    const before = earlier[at] && { text: String(earlier[at]), formatting: earlierResults.pop() ?? CLEAN };
    const facts = { text: file.text, formatting, before, isTouched: source.isTouched };
    return runRules(policy, 'formatting', facts, source.commit).map((finding) => located(parsed, finding));
  });
}
