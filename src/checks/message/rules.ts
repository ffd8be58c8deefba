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
import { projectTrailers } from './rules/project-trailers.ts';
import { signedOff } from './rules/signed-off.ts';
import { spelling } from './rules/spelling.ts';
import { subjectCase } from './rules/subject-case.ts';
import { subjectLength } from './rules/subject-length.ts';
import { subjectPattern } from './rules/subject-pattern.ts';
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
  spelling,
  subjectPeriod,
  subjectLength,
  subjectVague,
  subjectPattern,
  markdown,
  projectTrailers,
  trailers,
  signedOff,
  issueFormat,
  lineLength,
  body,
  issueMissing,
  benchstat,
];
