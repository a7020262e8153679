meta:
  id: switch_on_u4
seq:
  - {id: tag, type: u4be}
  - {id: body, type: {switch-on: tag, cases: {1: u1}}}
