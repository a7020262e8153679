meta:
  id: wide_terminator_options
  encoding: UTF-16LE
seq:
  - {id: kind, type: u1}
  - {id: sized, type: strz, size: 6, if: kind == 0}
  - {id: sized_included, type: strz, size: 6, include: true, if: kind == 1}
  - {id: included, type: strz, include: true, if: kind == 2}
  - {id: left_in_stream, type: strz, consume: false, if: kind == 3}
  - {id: optional_end, type: strz, eos-error: false, if: kind == 4}
  - {id: flag, type: b1, if: kind == 5}
  - {id: after_bit, type: strz, if: kind == 5}
  - {id: next_bits, type: b8, if: kind == 5}
  - {id: rest, size-eos: true}
