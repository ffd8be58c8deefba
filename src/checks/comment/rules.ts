import type { Rule } from '../rule.ts';
import { docName } from './rules/doc-name.ts';
import { docSentence } from './rules/doc-sentence.ts';
import { exportedDoc } from './rules/exported-doc.ts';
import { space } from './rules/space.ts';

export const rules: readonly Rule[] = [docName, docSentence, exportedDoc, space];
