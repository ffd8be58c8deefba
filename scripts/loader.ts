// Copied to dist/. Loads the bundle's chunks through V8's code cache, which Node itself offers only from 22 on.
// The cache lies beside the chunks, is made on first use, and is done without where that folder is read-only.
const fs = require('node:fs');
const { Script } = require('node:vm');

const cacheFolder = `${__dirname}/compiled/${process.version}-${process.arch}`;
const loaded = new Map();

/** A script from its cache; null when V8 turns the cache down; undefined when there is none. */
function fromCache(name, source, filename) {
  try {
    const script = new Script(source, { filename, cachedData: fs.readFileSync(`${cacheFolder}/${name}.bin`) });
    return script.cachedDataRejected ? null : script;
  } catch {
    return undefined;
  }
}

function compileAndCache(name, source, filename) {
  const partial = `${cacheFolder}/${name}.${process.pid}`;
  try {
    fs.mkdirSync(cacheFolder, { recursive: true });
    fs.writeFileSync(partial, '');
  } catch {
    return new Script(source, { filename });
  }
  // V8 otherwise compiles a function only when it is first called, and the cache would hold none.
  const { setFlagsFromString } = require('node:v8');
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  try {
    fs.writeFileSync(partial, script.createCachedData());
    fs.renameSync(partial, `${cacheFolder}/${name}.bin`);
  } catch {
    fs.rmSync(partial, { force: true });
  }
  return script;
}

function compile(name, source, filename) {
  const script = fromCache(name, source, filename);
  if (script !== null) return script ?? compileAndCache(name, source, filename);
  // A cache fits one set of V8 flags, and the Go parser changes them.
  const variant = `${name}-${require('node:v8').cachedDataVersionTag()}`;
  return fromCache(variant, source, filename) ?? compileAndCache(variant, source, filename);
}

/** A chunk's name holds a hash of its content, so a cache that has the name fits it. */
function load(request) {
  if (!request.startsWith('./')) return require(request);
  const name = request.slice(2);
  if (!loaded.has(name)) {
    const filename = `${__dirname}/${name}`;
    const source = `(function(exports,require,module,__filename,__dirname){${fs.readFileSync(filename, 'utf8')}\n})`;
    const module = { exports: {} };
    loaded.set(name, module);
    compile(name, source, filename).runInThisContext()(module.exports, load, module, filename, __dirname);
  }
  return loaded.get(name).exports;
}

load('./ENTRY_CHUNK');
