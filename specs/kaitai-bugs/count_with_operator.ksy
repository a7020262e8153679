meta:
  id: count_with_operator
seq:
  - {id: flags, type: u1}
  - {id: items, type: u1, repeat: expr, repeat-expr: flags & 1}
