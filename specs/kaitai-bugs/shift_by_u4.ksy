meta:
  id: shift_by_u4
seq:
  - {id: count, type: u4be}
instances:
  result: {value: '1 << count'}
