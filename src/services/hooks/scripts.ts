import { shellQuote } from '../../model/words.ts';
import type { Runtime } from '../../system/runtime.ts';

export const HOOK_NAMES = ['commit-msg', 'pre-commit'] as const;
export type HookName = (typeof HOOK_NAMES)[number];

/** The second line of each hook, which says whose it is and in which format. */
export const HOOK_MARK = '# gcr hook, format 1';

// Starting Node costs as much as eight git calls, so each stub first looks whether there is anything to do.
const NOTHING_TO_DO: Record<HookName, string[]> = {
  'commit-msg': [
    'typed=$(while IFS= read -r line; do case $line in "#"*) ;; *) printf \'%s\\n\' "$line" ;; esac; done <"$1")',
    'case $typed in *"',
    'Change-Id: I"*) test "$typed" = "$(git log -1 --no-show-signature --format=%B 2>/dev/null)" && exit 0 ;; esac',
  ],
  'pre-commit': [
    "GCR_STAGED=$(git --no-literal-pathspecs diff-index --cached --raw HEAD -- '*.go' 2>/dev/null) &&",
    '\t{ test -n "$GCR_STAGED" || exit 0; }',
    // An environment variable cannot be of any length.
    // biome-ignore lint/suspicious/noTemplateCurlyInString: shell syntax
    'test ${#GCR_STAGED} -lt 10000 && export GCR_STAGED',
  ],
};

/** The line that starts one install of gcr, with the paths of Node and of the script as shell words. */
export const LAUNCH_LINE = /^test -x (.+) && test -f (.+) && exec \1 \2 hook-invoke \S+ "\$@"$/m;

/** Editors and git GUIs often have a short PATH, so the gcr that wrote the hook is tried first. */
export function launchLine(name: HookName, { self }: Runtime): string {
  const [node, script] = [self.node, self.script].map((path) => shellQuote(path.replaceAll('\\', '/')));
  return `test -x ${node} && test -f ${script} && exec ${node} ${script} hook-invoke ${name} "$@"`;
}

export function hookScript(name: HookName, runtime: Runtime): string {
  return [
    '#!/bin/sh',
    HOOK_MARK,
    'test -z "$GCR_HOOKS_DONE" || exit 0',
    ...NOTHING_TO_DO[name],
    launchLine(name, runtime),
    `command -v gcr >/dev/null && exec gcr hook-invoke ${name} "$@"`,
    'echo "warning: gcr was not found, so $0 did nothing; install gcr or delete that file" >&2',
    '',
  ].join('\n');
}
