meta:
  id: number_pairs
seq:
  - {id: kind, type: u1}
  - {id: two_u1, type: u1, repeat: expr, repeat-expr: 2, if: kind == 0}
  - {id: two_s1, type: s1, repeat: expr, repeat-expr: 2, if: kind == 1}
  - {id: two_u2le, type: u2le, repeat: expr, repeat-expr: 2, if: kind == 2}
  - {id: two_u2be, type: u2be, repeat: expr, repeat-expr: 2, if: kind == 3}
  - {id: two_s2le, type: s2le, repeat: expr, repeat-expr: 2, if: kind == 4}
  - {id: two_s2be, type: s2be, repeat: expr, repeat-expr: 2, if: kind == 5}
  - {id: two_u4le, type: u4le, repeat: expr, repeat-expr: 2, if: kind == 6}
  - {id: two_u4be, type: u4be, repeat: expr, repeat-expr: 2, if: kind == 7}
  - {id: two_s4le, type: s4le, repeat: expr, repeat-expr: 2, if: kind == 8}
  - {id: two_s4be, type: s4be, repeat: expr, repeat-expr: 2, if: kind == 9}
  - {id: two_u8le, type: u8le, repeat: expr, repeat-expr: 2, if: kind == 10}
  - {id: two_u8be, type: u8be, repeat: expr, repeat-expr: 2, if: kind == 11}
  - {id: two_s8le, type: s8le, repeat: expr, repeat-expr: 2, if: kind == 12}
  - {id: two_s8be, type: s8be, repeat: expr, repeat-expr: 2, if: kind == 13}
  - {id: two_f4le, type: f4le, repeat: expr, repeat-expr: 2, if: kind == 14}
  - {id: two_f4be, type: f4be, repeat: expr, repeat-expr: 2, if: kind == 15}
  - {id: two_f8le, type: f8le, repeat: expr, repeat-expr: 2, if: kind == 16}
  - {id: two_f8be, type: f8be, repeat: expr, repeat-expr: 2, if: kind == 17}
