meta:
  id: rotation_by_u4
seq:
  - {id: amount, type: u4be}
  - {id: body, size: 1, process: rol(amount)}
