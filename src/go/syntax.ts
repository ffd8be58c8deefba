import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Node } from 'web-tree-sitter';

export type { Node };

export interface GoParser {
  /** The tree is freed when `use` returns, so no node may outlive the call. */
  withTree<T>(text: string, use: (root: Node) => T): T;
}

/** With less source than this, optimising the parser costs more time than it saves. */
const WORTH_OPTIMISING_BYTES = 750_000;

// V8 optimises hot wasm in the background, and Node waits for that before it exits: about 100 ms after a small job.
function chooseCompiler(optimise: boolean): void {
  const prefix = optimise ? '--' : '--no-';
  setFlagsFromString(`${prefix}wasm-tier-up ${prefix}wasm-dynamic-tiering`);
}

async function load(assetDir: string, optimise: boolean): Promise<GoParser> {
  const { Language, Parser } = await import('web-tree-sitter');
  chooseCompiler(optimise);
  await Parser.init({ wasmBinary: readFileSync(join(assetDir, 'web-tree-sitter.wasm')) });
  const parser = new Parser().setLanguage(await Language.load(readFileSync(join(assetDir, 'tree-sitter-go.wasm'))));
  return {
    withTree(text, use) {
      const tree = parser.parse(text);
      if (!tree) throw new Error('the Go parser returned no tree');
      try {
        return use(tree.rootNode);
      } finally {
        tree.delete();
      }
    },
  };
}

let loading: Promise<GoParser> | undefined;

/**
 * The one parser. `expectedBytes` is roughly how much source it will see, and only tunes speed.
 * Offsets and columns in its nodes count UTF-16 units, as JavaScript strings do.
 */
export function loadGoParser(assetDir: string, expectedBytes = 0): Promise<GoParser> {
  loading ??= load(assetDir, expectedBytes > WORTH_OPTIMISING_BYTES);
  return loading;
}
