meta:
  id: rotation_by_zero
seq:
  - {id: body, size: 1, process: ror(0)}
