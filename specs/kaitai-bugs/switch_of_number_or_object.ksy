meta:
  id: switch_of_number_or_object
seq:
  - {id: tag, type: u1}
  - {id: body, type: {switch-on: tag, cases: {0: u1, 1: part}}}
types:
  part:
    seq:
      - {id: number, type: u1}
