meta:
  id: check_with_if
seq:
  - {id: level, type: u1, valid: {max: 2}, if: true}
