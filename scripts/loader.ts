// Built to dist/loader.js. Loads the bundle's chunks through V8's code cache, which Node itself offers only from 22 on.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { cacheFolder } from '../src/system/cache.ts';
import { writeAtomically } from '../src/system/files.ts';

/** Set by the build. It holds a hash of the whole bundle. */
declare const ENTRY_CHUNK: string;

const KEEP_OTHER_BUILDS_MS = 30 * 24 * 60 * 60 * 1000;

function folderOfThisBuild(): string | undefined {
  const { env, platform, version, versions, arch } = process;
  const home = env.HOME ?? env.USERPROFILE ?? '';
  if (env.GCR_CODE_CACHE === 'off' || !home || !crc32 || versions.bun || versions.deno) return undefined;
  const builds = env.GCR_CODE_CACHE || cacheFolder({ env, platform, home });
  return join(builds, 'compiled', `${version}-${arch}-${ENTRY_CHUNK.slice(0, -'.js'.length)}`);
}

/** V8 runs a cache without looking at it, so each file starts with a checksum of the source and the compiled code. */
function checksum(source: Buffer, code: Buffer): Buffer {
  return Buffer.from(Uint32Array.of(crc32(code, crc32(source))).buffer);
}

function readCache(path: string, source: Buffer): Buffer | undefined {
  try {
    // Under sudo, the folder may be another user's, whose code must not run.
    if (process.getuid && statSync(path).uid !== process.getuid()) return undefined;
    const stored = readFileSync(path);
    const code = stored.subarray(4);
    return checksum(source, code).equals(stored.subarray(0, 4)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function removeOldBuilds(builds: string): void {
  for (const folder of readdirSync(builds).map((name) => join(builds, name))) {
    if (Date.now() - statSync(folder).mtimeMs > KEEP_OTHER_BUILDS_MS) rmSync(folder, { recursive: true });
  }
}

function compileAndCache(path: string, source: Buffer, compile: () => Script): Script {
  try {
    const isNewBuild = mkdirSync(dirname(path), { recursive: true, mode: 0o700 }) !== undefined;
    if (isNewBuild) removeOldBuilds(dirname(dirname(path)));
    // V8 otherwise compiles a function only when it is first called, and the cache would hold none.
    const { setFlagsFromString } = require('node:v8');
    setFlagsFromString('--no-lazy');
    const script = compile();
    setFlagsFromString('--lazy');
    const code = script.createCachedData();
    writeAtomically(path, Buffer.concat([checksum(source, code), code]), 0o600);
    return script;
  } catch {
    // A read-only home costs speed, not the command.
    return compile();
  }
}

const folder = folderOfThisBuild();

function scriptOf(name: string, filename: string): Script {
  const source = readFileSync(filename);
  const wrapped = `(function(exports,require,module,__filename,__dirname){${source}\n})`;
  const compile = (cachedData?: Buffer): Script => new Script(wrapped, { filename, cachedData });
  if (!folder) return compile();
  // A cache fits one set of V8 flags, and the Go parser changes them. So one that V8 turns down gets a second file.
  for (const suffix of [() => '', () => `-${require('node:v8').cachedDataVersionTag()}`]) {
    const path = join(folder, `${name}${suffix()}.bin`);
    const code = readCache(path, source);
    if (!code) return compileAndCache(path, source, compile);
    const script = compile(code);
    if (!script.cachedDataRejected) return script;
  }
  return compile();
}

const loaded = new Map<string, { exports: object }>();

function load(request: string): unknown {
  if (!request.startsWith('./')) return require(request);
  const name = request.slice(2);
  if (!loaded.has(name)) {
    const filename = join(__dirname, name);
    const chunk = { exports: {} };
    loaded.set(name, chunk);
    scriptOf(name, filename).runInThisContext()(chunk.exports, load, chunk, filename, __dirname);
  }
  return loaded.get(name)?.exports;
}

load(`./${ENTRY_CHUNK}`);
