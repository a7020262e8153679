meta:
  id: bits_to_the_end
seq:
  - {id: kind, type: u1}
  - {id: big, type: b4be, repeat: eos, if: kind == 0}
  - {id: little, type: b4le, repeat: eos, if: kind == 1}
  - {id: big_whole, type: b32be, if: kind == 2}
  - {id: big_head, type: b3be, if: kind == 2}
  - {id: big_across, type: b32be, if: kind == 2}
  - {id: big_tail, type: b5be, if: kind == 2}
  - {id: little_whole, type: b32le, if: kind == 3}
  - {id: little_head, type: b3le, if: kind == 3}
  - {id: little_across, type: b32le, if: kind == 3}
  - {id: little_tail, type: b5le, if: kind == 3}
  - {id: big_nines, type: b9be, repeat: expr, repeat-expr: 8, if: kind == 4}
  - {id: little_nines, type: b9le, repeat: expr, repeat-expr: 8, if: kind == 5}
