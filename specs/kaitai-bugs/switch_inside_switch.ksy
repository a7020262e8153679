meta:
  id: switch_inside_switch
seq:
  - {id: tag, type: u1}
  - {id: body, type: {switch-on: tag, cases: {1: part}}}
types:
  part:
    seq:
      - {id: number, type: {switch-on: 1, cases: {1: u1}}}
