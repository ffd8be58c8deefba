import type { CodeFacts } from '../code-facts.ts';
import type { Rule } from '../rule.ts';
import { docName } from './doc-name.ts';
import { docSentence } from './doc-sentence.ts';
import { exportedDoc } from './exported-doc.ts';
import { space } from './space.ts';

export const commentRules: readonly Rule<CodeFacts>[] = [docName, docSentence, exportedDoc, space];
