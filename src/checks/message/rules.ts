import type { Rule } from '../rule.ts';
import { benchstat } from './rules/benchstat.ts';
import { blankLine } from './rules/blank-line.ts';
import { body } from './rules/body.ts';
import { branchPrefix } from './rules/branch-prefix.ts';
import { controlCharacters } from './rules/control-characters.ts';
import { imperative } from './rules/imperative.ts';
import { issueFormat } from './rules/issue-format.ts';
import { issueMissing } from './rules/issue-missing.ts';
import { lineLength } from './rules/line-length.ts';
import { markdown } from './rules/markdown.ts';
import { prefix } from './rules/prefix.ts';
import { signedOff } from './rules/signed-off.ts';
import { subjectCase } from './rules/subject-case.ts';
import { subjectLength } from './rules/subject-length.ts';
import { subjectPeriod } from './rules/subject-period.ts';
import { subjectVague } from './rules/subject-vague.ts';
import { trailers } from './rules/trailers.ts';

/** In the order of mending: lines are wrapped only once their words are final. */
export const rules: readonly Rule[] = [
  controlCharacters,
  blankLine,
  branchPrefix,
  subjectCase,
  imperative,
  prefix,
  subjectPeriod,
  subjectLength,
  subjectVague,
  markdown,
  trailers,
  signedOff,
  issueFormat,
  lineLength,
  body,
  issueMissing,
  benchstat,
];
