meta:
  id: repeated_flags
seq:
  - {id: flags, type: b1, repeat: expr, repeat-expr: 2}
