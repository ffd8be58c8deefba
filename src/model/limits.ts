const MiB = 1024 * 1024;

/** Sizes well above real use. Past one, gcr refuses or skips at once. docs/settings.md lists them. */
export const LIMITS = {
  messageBytes: MiB,
  settingsBytes: MiB,
  patternCharacters: 2000,
  patternSteps: 2500,
  patternInput: 2000,
  patternSeconds: 3,
  sourceBytes: 4 * MiB,
  sourceNesting: 500,
  expressionOperators: 5000,
  replyBytes: 64 * MiB,
  stackDepth: 500,
} as const;
