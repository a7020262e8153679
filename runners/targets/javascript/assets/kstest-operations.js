// The Kaitai operations for which JavaScript has no exact form.
'use strict';

const util = require('util');

const WORD = 2 ** 32;

exports.present = (value) => {
  if (value === null || value === undefined) throw new TypeError('an operand is absent');
  return value;
};

// An enum's value is just its number, so this checks that the member's name exists too.
exports.member = (table, name, value) => {
  if (table[name] !== value) throw new TypeError(`the enum has ${name} = ${table[name]}, not ${value}`);
  return value;
};

exports.at = (items, index) => {
  if (!(index >= 0 && index < items.length)) throw new RangeError(`index ${index} is not among ${items.length} items`);
  return items[index];
};

exports.min = (items) => items.reduce((least, item) => (item < least ? item : least));
exports.max = (items) => items.reduce((most, item) => (item > most ? item : most));

function integer(value) {
  if (!Number.isInteger(value)) throw new TypeError(`${value} is not an integer`);
  return value;
}

exports.modulo = (left, right) => {
  if (integer(right) === 0) throw new RangeError('division by zero');
  const remainder = integer(left) % right;
  return remainder !== 0 && remainder < 0 !== right < 0 ? remainder + right : remainder;
};

exports.divide = (left, right) => {
  const remainder = left % right;
  return Math.round((left - remainder) / right) - (exports.modulo(left, right) === remainder ? 0 : 1);
};

// JavaScript's own bit operators keep 32 bits, so these apply one to each 32 bits in turn.
function bitwise(operator) {
  return function combine(left, right) {
    if ((integer(left) | 0) === left && (integer(right) | 0) === right) return operator(left, right);
    return combine(Math.floor(left / WORD), Math.floor(right / WORD)) * WORD + (operator(left, right) >>> 0);
  };
}

exports.and = bitwise((left, right) => left & right);
exports.or = bitwise((left, right) => left | right);
exports.xor = bitwise((left, right) => left ^ right);
exports.not = (value) => -1 - integer(value);
exports.shiftLeft = (value, count) => Math.floor(integer(value) * 2 ** integer(count));
exports.shiftRight = (value, count) => exports.shiftLeft(value, -integer(count));

// `String` would give only as many digits as tell the number from its neighbours.
exports.digits = (value) => integer(value).toFixed(0);

exports.parseInteger = (text, radix) => {
  const digits = Array.from(text.replace(/^[+-]/, ''), (digit) => Number.parseInt(digit, radix));
  if (digits.length > 0 && !digits.some(Number.isNaN)) return Number.parseInt(text, radix);
  throw Object.assign(new Error(`${JSON.stringify(text)} is not an integer`), { name: 'ConversionError' });
};

// To TextDecoder, ISO-8859-1 and ASCII both mean Windows-1252, which an old Node does not have.
exports.decode = (bytes, encoding) =>
  /^(iso-?8859-1|latin-?1|ascii)$/i.test(encoding)
    ? Buffer.from(bytes).toString('latin1')
    : new util.TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));
