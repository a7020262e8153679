meta:
  id: expr_check_until
seq:
  - {id: items, type: u1, valid: {expr: _ != 3}, repeat: until, repeat-until: _ == 0}
