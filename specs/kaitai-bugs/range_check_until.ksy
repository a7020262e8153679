meta:
  id: range_check_until
seq:
  - {id: items, type: u1, valid: {max: 9}, repeat: until, repeat-until: _ == 0}
