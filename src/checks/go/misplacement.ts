import type { Outline } from '../../go/outline.ts';
import { type Directive, FUNCTION_FLAGS } from './directives.ts';

/** Where the directive belongs, if it stands somewhere else. Build constraints have rules of their own. */
export function misplacement(file: Outline, { comment, verb }: Directive): string | undefined {
  const next = file.startingAt.get(comment.nextCode);
  if (verb === 'generate') return comment.column > 1 ? 'at the very start of a line' : undefined;
  if (comment.trailing) return 'on a line of its own';
  if (verb === 'debug') return next?.kind === 'package' ? undefined : 'above the package clause';
  if (verb === 'embed') return next?.kind === 'var' ? undefined : 'above one package-level variable';
  const forFunction = FUNCTION_FLAGS.includes(verb) || verb === 'wasmimport' || verb === 'wasmexport';
  return forFunction && next?.kind !== 'func' ? 'above a function declaration' : undefined;
}
