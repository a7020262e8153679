meta:
  id: negated_unsigned
seq:
  - {id: number, type: u1}
instances:
  result: {value: '-number'}
