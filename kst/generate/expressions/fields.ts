/** The `seq` and the input bytes that give a term's fields their values. */
import type { Value } from '../../plan.js';
import { ENUM, fieldName, leavesOf, type Term } from './term.js';

export interface Fields {
  seq: object[];
  data: Buffer;
}

interface Encoded {
  keys: object;
  bytes: Uint8Array;
}

function encodeNumber(value: bigint | number, type: string): Encoded {
  const size = Number(type.slice(1));
  const bytes = Buffer.alloc(8);
  if (typeof value === 'number') bytes.writeDoubleBE(value);
  else bytes.writeBigUInt64BE(BigInt.asUintN(64, value));
  return { keys: { type: size > 1 ? `${type}be` : type }, bytes: bytes.subarray(8 - size) };
}

function encode(value: Value, type = 's4'): Encoded {
  switch (value.kind) {
    case 'int':
    case 'float':
      return encodeNumber(value.value, type);
    case 'bool':
      return { keys: { type: 'b1' }, bytes: new Uint8Array() };
    case 'string':
      return { keys: { type: 'str', size: value.value.length, encoding: 'ASCII' }, bytes: Buffer.from(value.value) };
    case 'bytes':
      return { keys: { size: value.value.length }, bytes: value.value };
    case 'enum':
      return { keys: { type: 'u1', enum: ENUM.name }, bytes: Uint8Array.of(Number(value.value)) };
    case 'array':
      return {
        keys: { type: 's4be', repeat: 'expr', 'repeat-expr': value.items.length },
        bytes: Buffer.concat(value.items.map((item) => encode(item).bytes)),
      };
  }
}

/** Booleans are bits, so they go last, where they fill bytes from the top bit and shift no other field. */
export function fieldsOf(term: Term): Fields {
  const fields = leavesOf(term)
    .filter(({ field }) => field)
    .map(({ value, field }, index) => ({ id: fieldName(index), value, ...encode(value, field?.type) }));
  const flags = fields.filter(({ value }) => value.kind === 'bool');
  const ordered = [...fields.filter((field) => !flags.includes(field)), ...flags];
  const bits = Buffer.alloc(Math.ceil(flags.length / 8));
  flags.forEach(({ value }, index) => {
    if (value.kind === 'bool' && value.value) bits[index >> 3] = bits.readUInt8(index >> 3) | (0x80 >> (index % 8));
  });
  return {
    seq: ordered.map(({ id, keys }) => ({ id, ...keys })),
    data: Buffer.concat([...ordered.map(({ bytes }) => bytes), bits]),
  };
}
