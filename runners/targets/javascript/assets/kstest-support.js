// The assertions of generated tests.
'use strict';

const { AssertionError } = require('assert');
const fs = require('fs');
const { join } = require('path');
const KaitaiStream = require('kaitai-struct/KaitaiStream');

const ABSOLUTE_TOLERANCE = 1e-6;
const RELATIVE_TOLERANCE = 1e-5;
const FORMATS = join(__dirname, 'formats');

// The generated code must be in an error's stack, however deep in the runtime the error was thrown.
Error.stackTraceLimit = 30;

const journal = process.env.KSTEST_JOURNAL && fs.openSync(process.env.KSTEST_JOURNAL, 'a');

/** Tells kstest which assertion is about to be evaluated. */
exports.mark = (assertion) => journal && fs.writeSync(journal, `{"check": "${assertion}"}\n`);

/** Before release 0.11, a format's module was the class itself. */
exports.classesOf = (loaded, name) => (typeof loaded === 'function' ? { [name]: loaded } : loaded);

// Node reads a small file into a slice of a shared pool, and a stream must not see the rest of that pool.
exports.open = (path) => new KaitaiStream(new Uint8Array(fs.readFileSync(path)).buffer);

const isAbsent = (value) => value === null || value === undefined;
const isList = (value) => Array.isArray(value) || value instanceof Uint8Array;

function show(value) {
  if (isAbsent(value)) return 'null';
  if (value instanceof Uint8Array)
    return `[${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join(' ')}]`;
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (Number.isInteger(value)) return value.toFixed(0);
  return typeof value === 'object' ? `an object of type ${Object(value.constructor).name}` : String(value);
}
exports.show = show;

function mismatch(label, expected, actual) {
  throw new AssertionError({ message: `${label}\n  expected: ${expected}\n  actual:   ${actual}` });
}

// Kaitai's own byte literals are plain arrays in some places, so either kind of list is a byte array.
function matches(actual, expected, same) {
  if (!isList(expected)) return same(actual, expected);
  return (
    isList(actual) && actual.length === expected.length && expected.every((item, i) => matches(actual[i], item, same))
  );
}

function checker(same) {
  return (label, actual, expected) => {
    if (!matches(actual, expected, same)) mismatch(label, show(expected), show(actual));
  };
}

function floatsMatch(actual, expected) {
  if (typeof actual !== 'number') return false;
  const bound = Math.min(ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE * Math.max(Math.abs(actual), Math.abs(expected)));
  return Object.is(actual, expected) || Math.abs(actual - expected) <= bound;
}

exports.checkEqual = checker((actual, expected) => actual === expected || (isAbsent(actual) && isAbsent(expected)));
exports.checkClose = checker(floatsMatch);
exports.checkAbsent = (label, actual) => exports.checkEqual(label, actual, null);

exports.isOutOfMemory = ({ message }) =>
  /^(Array buffer allocation failed|Invalid (array|string) length)$/.test(message);

/** It was thrown in the generated code or below, and is neither a limit nor a sign of code that is missing. */
function isFromParser(error) {
  const isLimit = exports.isOutOfMemory(error) || /^Maximum call stack size/.test(error.message);
  const lacksCode =
    error instanceof ReferenceError ||
    error instanceof SyntaxError ||
    error.code === 'MODULE_NOT_FOUND' ||
    / is not a (function|constructor)$/.test(error.message);
  return !isLimit && !lacksCode && String(error.stack).includes(FORMATS);
}

/** Whether the thrown value is the exception that a `.kst` calls `name`. */
exports.isExpected = (thrown, name) => {
  const error = Object(thrown);
  if (name === 'AnyError') return isFromParser(error);
  if (name === 'DecodingError') return error.code === 'ERR_ENCODING_INVALID_ENCODED_DATA';
  if (name === 'ConversionError') return error.name === name;
  const type = KaitaiStream[name === 'EndOfStreamError' ? 'EOFError' : name];
  return type !== undefined && error instanceof type;
};

exports.checkThrows = (label, action, name, message) => {
  const expected = message === undefined ? name : `${name} ${show(message)}`;
  try {
    action();
  } catch (thrown) {
    const error = Object(thrown);
    if (exports.isOutOfMemory(error)) throw error;
    if (exports.isExpected(error, name) && (message === undefined || error.message === message)) return;
    mismatch(label, expected, `${error.name} ${show(error.message)}`);
  }
  mismatch(label, expected, 'no error');
};
