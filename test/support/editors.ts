import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Makes the world's editor a Node script. `edit` maps the text that it is shown to the text that it saves, and is
 * run from its source, so it can use no variable of the test. Returns a way to read what the editor was last shown.
 */
export function useEditor(world, edit: ((text: string) => string) | string) {
  const [script, shown] = [join(world.dir, 'editor.cjs'), join(world.dir, 'shown')];
  const change = typeof edit === 'string' ? `() => ${JSON.stringify(edit)}` : edit.toString();
  const source = `const fs = require('fs'), file = process.argv[2], text = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(${JSON.stringify(shown)}, text);
    fs.writeFileSync(file, (${change})(text));`;
  writeFileSync(script, source);
  world.env.GIT_EDITOR = `node "${script}"`;
  return () => (existsSync(shown) ? readFileSync(shown, 'utf8') : undefined);
}
