/** The analyses recurse, and compare these things with one another. No real benchmark comes near. */
export const FUNCTION_LIMITS = { depth: 500, measuring: 150, launches: 100 } as const;

export const FUNCTION_EXCESSES: Record<keyof typeof FUNCTION_LIMITS, string> = {
  depth: `has syntax nested more than ${FUNCTION_LIMITS.depth} deep`,
  measuring: `uses the count, the timer, RunParallel or metrics more than ${FUNCTION_LIMITS.measuring} times`,
  launches: `starts goroutines in more than ${FUNCTION_LIMITS.launches} places`,
};

/** A function that the rules pass over, because it is past a limit. */
export interface SkippedFunction {
  name: string;
  line: number;
  endLine: number;
  excess: keyof typeof FUNCTION_LIMITS;
}
