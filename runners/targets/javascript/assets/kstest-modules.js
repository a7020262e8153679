// Tells `require` where the runtime, the compiled formats and the hand-written helpers are.
'use strict';

const Module = require('module');
const { dirname, join } = require('path');

const formats = join(__dirname, 'formats');
const helpers = join(__dirname, 'helpers');
const runtime = process.env.KSTEST_RUNTIME;
const resolveFilename = Module._resolveFilename;

/** What to try for a `require` in the file `from`, in order. */
function candidates(request, from) {
  // A `node_modules` in some folder above must not stand in for the runtime that is being tested.
  if (runtime && /^kaitai-struct(\/|$)/.test(request)) return [runtime + request.slice('kaitai-struct'.length)];
  const isInWorkspace = from.startsWith(__dirname) && !dirname(from).slice(__dirname.length).includes('node_modules');
  if (!isInWorkspace || Module.builtinModules.includes(request) || request.startsWith('node:')) return [request];
  // Kaitai requires a custom processor by its bare name, and an opaque type as a neighbour of the format.
  const places = [helpers, formats].map((folder) => join(folder, request));
  if (/^\w/.test(request)) return [...places, request];
  return /^\.\/\w+$/.test(request) ? [request, ...places] : [request];
}

Module._resolveFilename = function (request, parent, ...rest) {
  const from = (parent && parent.filename) || '';
  let failure;
  for (const name of candidates(request, from)) {
    try {
      return resolveFilename.call(this, name, parent, ...rest);
    } catch (error) {
      if (!failure || name === request) failure = error;
    }
  }
  // From these two the driver tells a package that is not installed from a fault of the generated code.
  throw Object.assign(failure, { requested: request, requestedBy: from });
};
