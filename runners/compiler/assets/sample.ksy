meta:
  id: sample
  endian: le
  encoding: UTF-8
doc: Uses the common constructs, so that compiling it loads most classes of the JVM build.
seq:
  - { id: magic, contents: [1, 2] }
  - { id: kind, type: u1, enum: kind }
  - { id: len_name, type: u2, valid: { max: 100 } }
  - { id: name, type: str, size: len_name }
  - { id: flag, type: b1 }
  - { id: packed, size: 4, process: xor(7), type: item(true), if: flag and name.length > 1 }
  - { id: items, type: item(false), repeat: until, repeat-until: _.text == "" }
  - { id: numbers, type: f4, repeat: expr, repeat-expr: len_name % 3 }
  - id: body
    size-eos: true
    type: { switch-on: kind, cases: { 'kind::one': item(flag), _: item(false) } }
instances:
  first: { pos: 0, type: s4, repeat: eos }
  total: { value: 'flag ? first[0] + items.size * 2 : (kind.to_i << 1) | _io.size' }
types:
  item:
    params: [{ id: is_packed, type: bool }]
    seq: [{ id: text, type: strz }]
enums:
  kind: { 1: one, 2: two }
