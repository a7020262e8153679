meta:
  id: switch_of_float_or_integer
seq:
  - {id: kind, type: u1}
  - {id: body, type: {switch-on: kind, cases: {1: f8be, _: u8be}}}
