import type { Rule } from '../rule.ts';
import type { BenchFacts } from './facts.ts';

export const benchRules: readonly Rule<BenchFacts>[] = [];
