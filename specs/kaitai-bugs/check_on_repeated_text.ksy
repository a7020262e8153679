meta:
  id: check_on_repeated_text
seq:
  - {id: words, type: str, encoding: ASCII, size: 2, valid: {min: '"ok"'}, repeat: expr, repeat-expr: 1}
