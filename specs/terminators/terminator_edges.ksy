meta:
  id: terminator_edges
seq:
  - {id: kind, type: u1}
  - {id: sized_included, size: 4, terminator: 0x3b, include: true, if: kind == 0}
  - {id: flag, type: b1, if: kind == 1}
  - {id: required, terminator: 0x3b, if: kind == 1}
  - {id: next_bits, type: b8, if: kind == 1}
  - {id: included, terminator: 0x3b, include: true, consume: false, if: kind == 2}
