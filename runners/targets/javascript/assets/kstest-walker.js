// Writes the values that a generated walker lists, a line for each.
// A shape is a function that writes a value, or returns false if the value is of another type.
'use strict';

const fs = require('fs');
const ks = require('./kstest-support');

const BUFFER_LENGTH = 1 << 16;
const oneLine = (text) => text.replace(/\s+/g, ' ');

class Writer {
  constructor(path, follow, { types, errors }) {
    Object.assign(this, { file: fs.openSync(path, 'w'), pending: '', follow, decisions: 0, types, errors });
  }

  line(text) {
    this.pending += `${text}\n`;
    if (this.pending.length > BUFFER_LENGTH) this.flush();
    return true;
  }

  flush() {
    fs.writeFileSync(this.file, this.pending);
    this.pending = '';
  }

  value(value, shape) {
    if (value === null || value === undefined) this.line('n');
    else if (!shape(this, value)) this.line(`u ${oneLine(ks.show(value))}`);
  }

  /** Writes what `read` returns, or else the error that the parser raised. */
  attempt(read, shape) {
    let value;
    try {
      value = read();
    } catch (error) {
      const name = this.errors.find((each) => ks.isExpected(error, each));
      if (name === undefined) throw error;
      this.line(`! ${name} ${oneLine(String(error))}`);
      return;
    }
    this.value(value, shape);
  }
}

const isBytes = (value) => value instanceof Uint8Array || (Array.isArray(value) && value.every(Number.isInteger));

function floatText(value) {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}

exports.int = (out, value) =>
  Number.isInteger(value) && out.line(`${Number.isSafeInteger(value) ? 'i' : 'r'} ${value}`);
exports.enum = exports.int;
exports.float = (out, value) => typeof value === 'number' && out.line(`f ${floatText(value)}`);
exports.bool = (out, value) => typeof value === 'boolean' && out.line(`b ${Number(value)}`);
exports.string = (out, value) => typeof value === 'string' && out.line(`s ${Buffer.from(value).toString('hex')}`);
exports.bytes = (out, value) => isBytes(value) && out.line(`x ${Buffer.from(value).toString('hex')}`);

exports.array = (shape) => (out, items) => {
  if (!Array.isArray(items)) return false;
  out.line(`[ ${items.length}`);
  for (const item of items) out.value(item, shape);
  return out.line(']');
};

exports.object = (index) => (out, object) => {
  const { type, members } = out.types[index];
  if (!(object instanceof type)) return false;
  out.line(`{ ${index}`);
  for (const member of members) member(out, object);
  return out.line('}');
};

exports.oneOf = (shapes) => (out, value) => shapes.some((shape) => shape(out, value));

// Each of these makes a function that writes one member of an object.
exports.field = (read, shape) => (out, object) => out.value(read(object), shape);
exports.instance = (read, shape) => (out, object) => out.attempt(() => read(object), shape);
exports.recursive = (read, shape) => (out, object) =>
  out.follow[out.decisions++] === '1' ? out.attempt(() => read(object), shape) : out.line('?');

exports.walkAll = (listPath, format) => {
  for (const line of fs.readFileSync(listPath, 'utf8').split('\n').filter(Boolean)) {
    const [dataPath, outputPath, follow] = line.split('\t');
    const out = new Writer(outputPath, follow, format);
    try {
      out.attempt(() => format.parse(ks.open(dataPath)), exports.object(0));
      out.line('end');
    } finally {
      out.flush();
      fs.closeSync(out.file);
    }
  }
};
