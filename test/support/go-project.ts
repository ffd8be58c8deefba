// A clone of a small Go module under the Go profile, and what `gcr check` says of it.
import { newWorld } from './story.ts';

export const goMod = (version = '1.22', path = 'example.com/m') => `module ${path}\n\ngo ${version}\n`;

export function goProject(files = {}, cfg?) {
  return newWorld().project({ 'go.mod': goMod(), ...files }, cfg).repo;
}

/** `shown` has a "path:line rule" for each finding, and `groups` each group's result by its name. */
export async function checkJson(folder, only, ...args) {
  const { stdout, status, all } = await folder.gcr('check', '--offline', '--json', '--only', only, ...args);
  if (!stdout) throw new Error(all);
  const { findings, checks } = JSON.parse(stdout);
  const shown = findings.map(({ path, line, rule }) => `${[path, line].filter(Boolean).join(':')} ${rule}`.trim());
  return { status, findings, shown, groups: Object.fromEntries(checks.map((check) => [check.id, check])) };
}
