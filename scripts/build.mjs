// Bundles src/ into dist/: CommonJS, which Node starts faster than ES modules, in chunks that load on demand.
import { copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const { resolve } = createRequire(import.meta.url);

rmSync(dist, { recursive: true, force: true });
await build({
  cwd: root,
  input: { main: 'src/main.ts' },
  platform: 'node',
  // web-tree-sitter has eval on a path for dynamic linking, which gcr never takes.
  checks: { eval: false },
  transform: { target: 'node20' },
  output: { dir: dist, format: 'cjs', minify: true, dynamicImportInCjs: false },
});
for (const wasm of ['web-tree-sitter/web-tree-sitter.wasm', 'tree-sitter-go/tree-sitter-go.wasm']) {
  copyFileSync(resolve(wasm), join(dist, basename(wasm)));
}
