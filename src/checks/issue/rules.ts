import type { Rule } from '../rule.ts';
import { consensus } from './rules/consensus.ts';

export const rules: readonly Rule[] = [consensus];
