import { mistypedKeys } from '../../config/known-keys.ts';
import type { Context } from './context.ts';
import type { Workspace } from './project.ts';

const given = new WeakMap<Context, Set<string>>();

/** Warns of mistyped keys and of `others`, once each, however often the command opens the project. */
export function warnOfSettings({ context, settings }: Workspace, others: string[] = []): void {
  const warned = given.get(context) ?? new Set();
  given.set(context, warned);
  for (const warning of [...mistypedKeys(settings), ...others]) {
    if (!warned.has(warning)) context.dialog.warn(warning);
    warned.add(warning);
  }
}
