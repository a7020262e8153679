meta:
  id: expr_check_on_text
seq:
  - {id: word, type: str, encoding: ASCII, size: 2, valid: {expr: '_ == "ok"'}}
