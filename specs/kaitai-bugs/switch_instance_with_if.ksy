meta:
  id: switch_instance_with_if
seq:
  - {id: kind, type: u1}
instances:
  body: {pos: 1, if: kind > 0, type: {switch-on: kind, cases: {1: u1, 2: u2be}}}
