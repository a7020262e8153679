meta:
  id: modulo_of_u4
seq:
  - {id: number, type: u4be}
instances:
  result: {value: 'number % 3'}
