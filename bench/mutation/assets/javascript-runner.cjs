// Runs translated tests on each mutant of the JavaScript runtime. `runTests` in trial.ts describes input and output.
'use strict';

const fs = require('node:fs');
const { createRequire, isBuiltin } = require('node:module');
const { dirname, resolve } = require('node:path');
const vm = require('node:vm');

const MILLISECONDS_FOR_A_TEST = 2000;
const MODULE_VARIABLES = ['module', 'exports', 'require', '__dirname', 'describe', 'it'];

const request = JSON.parse(fs.readFileSync(0, 'utf8'));
const print = (value) => console.log(JSON.stringify(value));
const compile = (source, filename) => vm.compileFunction(source, MODULE_VARIABLES, { filename });

// It tells `require` where the formats and the helpers are.
require(resolve('kstest-modules.js'));

function remembered(cache, key, make) {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key);
}

const paths = new Map();
const compiled = new Map();

/** Gives a function that runs a test. Every module is loaded anew for this runtime, but is compiled only once. */
function testerFor(runtimeSource) {
  const RUNTIME = 'kaitai-struct/KaitaiStream';
  const modules = new Map();
  const runNow = (_title, body) => body();
  function load(path) {
    if (!modules.has(path)) {
      const module = remembered(modules, path, () => ({ exports: {} }));
      const code =
        path === RUNTIME
          ? compile(runtimeSource, path)
          : remembered(compiled, path, () => compile(fs.readFileSync(path, 'utf8'), path));
      const find = (name) => remembered(paths, `${path}\n${name}`, () => createRequire(path).resolve(name));
      const requireHere = (name) => (isBuiltin(name) ? require(name) : load(name === RUNTIME ? name : find(name)));
      try {
        code.call(module.exports, module, module.exports, requireHere, dirname(path), runNow, runNow);
      } catch (error) {
        modules.delete(path);
        throw error;
      }
    }
    return modules.get(path).exports;
  }
  return (test) => load(resolve(test));
}

// Only a script can be given a time limit.
const callTest = new vm.Script('currentTest()');

function passes(run, test) {
  globalThis.currentTest = () => run(test);
  try {
    callTest.runInThisContext({ timeout: MILLISECONDS_FOR_A_TEST });
    return true;
  } catch {
    return false;
  }
}

const runSound = testerFor(request.source);
const tests = request.tests.filter((test) => passes(runSound, test));
print(tests);
for (const { start, end, replacement } of request.mutants) {
  const run = testerFor(request.source.slice(0, start) + replacement + request.source.slice(end));
  const failed = tests.findIndex((test) => !passes(run, test));
  print(tests[failed] ?? null);
  // The next mutant is nearby in the source, so the same test is likely to notice it.
  if (failed >= 0) tests.unshift(...tests.splice(failed, 1));
}
