meta:
  id: number_pairs
seq:
  - {id: kind, type: u1}
  - {id: two_u1, type: u1, repeat: expr, repeat-expr: 'kind == 0 ? 2 : 0'}
  - {id: two_s1, type: s1, repeat: expr, repeat-expr: 'kind == 1 ? 2 : 0'}
  - {id: two_u2le, type: u2le, repeat: expr, repeat-expr: 'kind == 2 ? 2 : 0'}
  - {id: two_u2be, type: u2be, repeat: expr, repeat-expr: 'kind == 3 ? 2 : 0'}
  - {id: two_s2le, type: s2le, repeat: expr, repeat-expr: 'kind == 4 ? 2 : 0'}
  - {id: two_s2be, type: s2be, repeat: expr, repeat-expr: 'kind == 5 ? 2 : 0'}
  - {id: two_u4le, type: u4le, repeat: expr, repeat-expr: 'kind == 6 ? 2 : 0'}
  - {id: two_u4be, type: u4be, repeat: expr, repeat-expr: 'kind == 7 ? 2 : 0'}
  - {id: two_s4le, type: s4le, repeat: expr, repeat-expr: 'kind == 8 ? 2 : 0'}
  - {id: two_s4be, type: s4be, repeat: expr, repeat-expr: 'kind == 9 ? 2 : 0'}
  - {id: two_u8le, type: u8le, repeat: expr, repeat-expr: 'kind == 10 ? 2 : 0'}
  - {id: two_u8be, type: u8be, repeat: expr, repeat-expr: 'kind == 11 ? 2 : 0'}
  - {id: two_s8le, type: s8le, repeat: expr, repeat-expr: 'kind == 12 ? 2 : 0'}
  - {id: two_s8be, type: s8be, repeat: expr, repeat-expr: 'kind == 13 ? 2 : 0'}
  - {id: two_f4le, type: f4le, repeat: expr, repeat-expr: 'kind == 14 ? 2 : 0'}
  - {id: two_f4be, type: f4be, repeat: expr, repeat-expr: 'kind == 15 ? 2 : 0'}
  - {id: two_f8le, type: f8le, repeat: expr, repeat-expr: 'kind == 16 ? 2 : 0'}
  - {id: two_f8be, type: f8be, repeat: expr, repeat-expr: 'kind == 17 ? 2 : 0'}
