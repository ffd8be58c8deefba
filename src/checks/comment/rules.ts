import type { Rule } from '../rule.ts';
import { deadCode } from './rules/dead-code.ts';
import { docName } from './rules/doc-name.ts';
import { docSentence } from './rules/doc-sentence.ts';
import { exportedDoc } from './rules/exported-doc.ts';
import { fieldDoc } from './rules/field-doc.ts';
import { packageDoc } from './rules/package-doc.ts';
import { reportsWhether } from './rules/reports-whether.ts';
import { space } from './rules/space.ts';
import { spelling } from './rules/spelling.ts';
import { subject } from './rules/subject.ts';
import { trailing } from './rules/trailing.ts';
import { wrap } from './rules/wrap.ts';

export const rules: readonly Rule[] = [
  docName,
  docSentence,
  exportedDoc,
  space,
  trailing,
  wrap,
  subject,
  reportsWhether,
  packageDoc,
  fieldDoc,
  deadCode,
  spelling,
];
