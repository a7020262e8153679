// Runs a JavaScript build of the Kaitai compiler on many formats: node compile-formats.cjs REQUEST RESULT
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { createRequire, wrap } = require('node:module');
const { dirname, posix } = require('node:path');
const vm = require('node:vm');

const request = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const checksum = (bytes) => createHash('sha1').update(bytes).digest();

// The compiler is megabytes of source. V8's code cache halves its start, but V8 does not check it for damage.
function readCodeCache() {
  try {
    const stored = fs.readFileSync(request.codeCache);
    return checksum(stored.subarray(20)).equals(stored.subarray(0, 20)) ? stored.subarray(20) : undefined;
  } catch {
    return undefined;
  }
}

function writeCodeCache(script) {
  const temporary = `${request.codeCache}.${process.pid}.tmp`;
  try {
    const code = script.createCachedData();
    fs.writeFileSync(temporary, Buffer.concat([checksum(code), code]));
    fs.renameSync(temporary, request.codeCache);
  } catch {
    fs.rmSync(temporary, { force: true });
  }
}

function load(script) {
  const loaded = { exports: {} };
  const { compiler: file } = request;
  script.runInThisContext().call(loaded.exports, loaded.exports, createRequire(file), loaded, file, dirname(file));
  const found = loaded.exports.MainJs ?? loaded.exports;
  if (typeof found.compile !== 'function') throw new Error(`${file} does not export a Kaitai compiler`);
  return found;
}

// The compiler names an import by its path from the first format, or from the import path, and not by its importer.
function importerFor(first, files) {
  const ids = new Map();
  const register = (format, mode, folder) => {
    for (const { path, id } of format.imports) {
      const absolute = path.startsWith('/');
      ids.set(`${absolute ? 'abs' : mode}:${posix.join(absolute ? '.' : folder, path)}`, id);
    }
  };
  register(first, 'rel', '.');
  return {
    async importYaml(name, mode) {
      const format = request.formats[ids.get(`${mode}:${posix.normalize(name)}`)];
      if (!format) throw new Error(`${name}.ksy was not found${mode === 'abs' ? ' in the import paths' : ''}`);
      register(format, mode, posix.dirname(name));
      files[name] = format.file;
      return format.document;
    },
  };
}

// After a fatal error Scala.js prints its stack and never settles the promise, so Node is left with nothing to do.
function orFatal(compiling) {
  let printed = '';
  const print = console.error;
  console.error = (line) => (printed ||= String(line).split('\n')[0]);
  return new Promise((resolve, reject) => {
    process.once('beforeExit', () => setImmediate(() => reject(new Error(`the compiler crashed: ${printed}`))));
    compiling().then(resolve, reject);
  }).finally(() => {
    console.error = print;
    process.removeAllListeners('beforeExit');
  });
}

async function main() {
  const cachedData = readCodeCache();
  const source = wrap(fs.readFileSync(request.compiler, 'utf8'));
  const script = new vm.Script(source, { filename: request.compiler, cachedData });
  const compiler = load(script);
  const results = {};
  for (const id of request.ids) {
    const format = request.formats[id];
    const imported = {};
    try {
      const files = await orFatal(() =>
        compiler.compile(request.language, format.document, importerFor(format, imported), false),
      );
      results[id] = { files };
    } catch (error) {
      // Scala wraps an error such as NotImplementedError that a future meets. Its fields have mangled names.
      const boxed =
        error.message === 'Boxed Exception' &&
        Object.values(error).find((each) => each instanceof Error && each !== error);
      results[id] = { error: String((boxed || error).message ?? error), imported };
    }
  }
  fs.writeFileSync(process.argv[3], JSON.stringify({ version: compiler.version, results }));
  if (request.ids.length > 0 && (!cachedData || script.cachedDataRejected)) writeCodeCache(script);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
