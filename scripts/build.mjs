// Bundles src/ into dist/: CommonJS, which Node starts faster than ES modules, in chunks that load on demand.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { licencesOf } from './licences.mjs';
import { misspellingsList, misspellingsSource } from './misspellings.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const { resolve } = createRequire(import.meta.url);

// Names are kept, so that the stack in a crash report can be read.
const minify = { compress: { keepNames: { function: true, class: true } }, mangle: { keepNames: true } };

rmSync(dist, { recursive: true, force: true });
const { output } = await build({
  cwd: root,
  input: { main: 'src/main.ts' },
  platform: 'node',
  // web-tree-sitter has eval on a path for dynamic linking, which gcr never takes.
  checks: { eval: false },
  // Only inquirer's editor prompt, which gcr never shows, needs these large tables of encodings.
  resolve: { alias: { chardet: false, 'iconv-lite': false } },
  transform: { target: 'node20' },
  output: { dir: dist, format: 'cjs', minify, entryFileNames: '[name]-[hash].js', dynamicImportInCjs: false },
});

const wasmFiles = ['web-tree-sitter/web-tree-sitter.wasm', 'tree-sitter-go/tree-sitter-go.wasm'].map((name) =>
  resolve(name),
);
for (const file of wasmFiles) writeFileSync(join(dist, basename(file)), readFileSync(file));
writeFileSync(join(dist, 'misspellings.txt'), misspellingsList());

await build({
  cwd: root,
  input: 'scripts/loader.ts',
  platform: 'node',
  transform: { define: { ENTRY_CHUNK: JSON.stringify(output.find((chunk) => chunk.isEntry).fileName) } },
  output: { file: join(dist, 'loader.js'), format: 'cjs' },
});

const bundled = output.flatMap((chunk) => chunk.moduleIds ?? []).filter((id) => !id.includes('rolldown/empty.js'));
writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), licencesOf([...bundled, ...wasmFiles, misspellingsSource]));
