import { LIMITS } from '../../model/limits.ts';

export const EXCESSES = {
  size: `is larger than ${LIMITS.sourceBytes / 1024 / 1024} MiB`,
  nesting: `is nested more than ${LIMITS.sourceNesting} deep`,
  chain: `has an expression of more than ${LIMITS.expressionOperators} operators`,
};
