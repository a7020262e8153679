// What a program gets from the runtime beside the values: ways to make a stream, and the fields of an error.
'use strict';

const assert = require('assert');
const KaitaiStream = require('kaitai-struct/KaitaiStream');
const { CalculatedEndian } = require('CalculatedEndian');
const { NegativeSize } = require('NegativeSize');
const { TerminatorEdges } = require('TerminatorEdges');
const { ValidEnumMember } = require('ValidEnumMember');
const { ValidNumbers } = require('ValidNumbers');
const { WideTerminatorOptions } = require('WideTerminatorOptions');

const bufferOf = (hex) => new Uint8Array(Buffer.from(hex.replace(/ /g, ''), 'hex')).buffer;
const parsing = (Parser, hex) => () => new Parser(new KaitaiStream(bufferOf(hex)));
const rest = (stream) => Array.from(stream.readBytesFull());

describe('RuntimeReading', () => {
  it('reads a part of a buffer', () => {
    const buffer = bufferOf('01 02 03 04');
    assert.deepStrictEqual(rest(new KaitaiStream(buffer, 1)), [2, 3, 4]);
    assert.deepStrictEqual(rest(new KaitaiStream(new DataView(buffer, 1, 2))), [2, 3]);
    assert.deepStrictEqual(rest(new KaitaiStream(new DataView(buffer, 1, 2), 1)), [3]);
    const moved = new KaitaiStream(buffer);
    moved.byteOffset = 2;
    assert.deepStrictEqual([moved.readU1(), moved.size, moved.dataView.getUint8(1)], [3, 2, 4]);
  });

  it('gives its buffer, without the bytes after its end', () => {
    const buffer = bufferOf('01 02 03');
    assert.strictEqual(new KaitaiStream(buffer).buffer, buffer);
    assert.deepStrictEqual(Array.from(new Uint8Array(new KaitaiStream(new DataView(buffer, 0, 2)).buffer)), [1, 2]);
  });

  it('makes a blank stream of a given size', () => {
    assert.deepStrictEqual(rest(new KaitaiStream(3)), [0, 0, 0]);
  });

  it('keeps its position inside the stream', () => {
    const stream = new KaitaiStream(bufferOf('01 02'));
    const positionAfter = (wanted) => (stream.seek(wanted), stream.pos);
    assert.deepStrictEqual([1, -1, 9, NaN].map(positionAfter), [1, 0, 2, 0]);
  });

  it('refuses a bit field that it cannot read exactly', () => {
    for (const method of ['readBitsIntBe', 'readBitsIntLe']) {
      let outcome;
      try {
        outcome = new KaitaiStream(bufferOf('ff ff ff ff ff'))[method](33);
      } catch (error) {
        outcome = error.message;
      }
      assert.ok(outcome === 2 ** 33 - 1 || /is 32 \(tried to read 33 bits/.test(outcome), `${method}: ${outcome}`);
    }
  });

  it('says what is missing at the end of the stream', () => {
    assert.throws(parsing(NegativeSize, '03 41'), { name: 'EOFError', bytesReq: 3, bytesAvail: 1 });
    assert.throws(parsing(TerminatorEdges, '02 05'), /no terminator 59 found/);
    assert.throws(parsing(WideTerminatorOptions, '02 4100'), /no terminator 0,0 found/);
  });

  it('names the rule that failed, and holds its values', () => {
    for (const [Parser, hex, fields] of [
      [ValidNumbers, '01 c9', { name: 'ValidationNotEqualError', expected: 200, actual: 201 }],
      [ValidNumbers, '01 c8 fa', { name: 'ValidationLessThanError', min: -5, actual: -6 }],
      [ValidNumbers, '01 c8 fb 83', { name: 'ValidationGreaterThanError', max: 130, actual: 131 }],
      [ValidNumbers, '01 c8 fb 00 0a 04', { name: 'ValidationNotAnyOfError', actual: 4 }],
      [ValidNumbers, '01 c8 fb 00 0a 03 01', { name: 'ValidationExprError', actual: 1 }],
      [ValidEnumMember, '02', { name: 'ValidationNotInEnumError', actual: 2 }],
      [CalculatedEndian, '00'.repeat(16), { name: 'UndecidedEndiannessError' }],
    ]) {
      assert.throws(parsing(Parser, hex), fields);
      assert.throws(parsing(Parser, hex), (error) => error instanceof Error && typeof error.stack === 'string');
    }
  });
});
