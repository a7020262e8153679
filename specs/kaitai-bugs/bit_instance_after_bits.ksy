meta:
  id: bit_instance_after_bits
seq:
  - {id: high, type: b4}
instances:
  second: {pos: 1, type: b8}
