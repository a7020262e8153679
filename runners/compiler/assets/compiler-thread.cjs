// A thread that loads a JavaScript build of the Kaitai compiler once, and then answers each request of compiler-thread.ts.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { createRequire, wrap } = require('node:module');
const { dirname, posix } = require('node:path');
const vm = require('node:vm');
const { parentPort, workerData: build } = require('node:worker_threads');

const CHECKSUM_BYTES = 20;
/** V8 caches only the functions that have run, so the cache is written again after the first large request. */
const LARGE_REQUEST = 100;
const checksum = (bytes) => createHash('sha1').update(bytes).digest();

// The compiler is megabytes of source. V8's code cache halves its start, but V8 does not check it for damage.
function readCodeCache(file) {
  try {
    const stored = fs.readFileSync(file);
    const code = stored.subarray(CHECKSUM_BYTES);
    return checksum(code).equals(stored.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCodeCache(script, file) {
  const temporary = `${file}.${process.pid}-${Math.random()}.tmp`;
  try {
    const code = script.createCachedData();
    fs.writeFileSync(temporary, Buffer.concat([checksum(code), code]));
    fs.renameSync(temporary, file);
  } catch {
    fs.rmSync(temporary, { force: true });
  }
}

function loadScript() {
  const source = fs.readFileSync(build.file);
  if (build.sha256 && !createHash('sha256').update(source).digest('hex').startsWith(build.sha256)) {
    throw new Error(`${build.file} changed while it was being loaded`);
  }
  const full = readCodeCache(`${build.codeCache}-full`);
  const cachedData = full ?? readCodeCache(build.codeCache);
  const script = new vm.Script(wrap(source.toString()), { filename: build.file, cachedData });
  const cached = !cachedData || script.cachedDataRejected ? 'nothing' : full ? 'all' : 'some';
  return { script, cached };
}

function compilerOf(script) {
  const { file } = build;
  const loaded = { exports: {} };
  script.runInThisContext().call(loaded.exports, loaded.exports, createRequire(file), loaded, file, dirname(file));
  const exported = loaded.exports.MainJs ?? loaded.exports;
  // Up to 0.10 the package exports a function that makes the compiler.
  const found = typeof exported === 'function' && !exported.compile ? new exported() : exported;
  if (typeof found.compile !== 'function') throw new Error(`${file} does not export a Kaitai compiler`);
  return found;
}

// The compiler names an import by its path from the first format, or from the import path, and not by its importer.
function importerFor(first, formats, files) {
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
      const format = formats[ids.get(`${mode}:${posix.normalize(name)}`)];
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

async function compileOne(language, format, formats) {
  const imported = {};
  try {
    const importer = importerFor(format, formats, imported);
    return { files: await orFatal(() => compiler.compile(language, format.document, importer, false)) };
  } catch (error) {
    // Scala wraps an error such as NotImplementedError that a future meets. Its fields have mangled names.
    const boxed =
      /^Boxed (Exception|Error)$/.test(error.message) &&
      Object.values(error).find((each) => each instanceof Error && each !== error);
    return { error: String((boxed || error).message ?? error), imported };
  }
}

function updateCodeCache(compiled) {
  if (compiled >= LARGE_REQUEST && loaded.cached !== 'all') {
    loaded.cached = 'all';
    writeCodeCache(loaded.script, `${build.codeCache}-full`);
  } else if (compiled > 0 && loaded.cached === 'nothing') {
    loaded.cached = 'some';
    writeCodeCache(loaded.script, build.codeCache);
  }
}

async function answer({ language, ids, formats }) {
  // While the port keeps the thread alive, `orFatal` cannot see that the compiler has stopped.
  parentPort.unref();
  const results = {};
  for (const id of ids) results[id] = await compileOne(language, formats[id], formats);
  parentPort.ref();
  updateCodeCache(ids.length);
  parentPort.postMessage({ version: compiler.version, languages: compiler.languages, results });
}

const loaded = loadScript();
const compiler = compilerOf(loaded.script);
// The compiler uses exceptions for control flow, and recording their stacks takes a twentieth of its time.
Error.stackTraceLimit = 0;
parentPort.on('message', answer);
