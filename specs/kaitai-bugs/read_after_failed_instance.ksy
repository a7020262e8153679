meta:
  id: read_after_failed_instance
instances:
  too_long: {pos: 0, size: 9}
  last_byte: {pos: 1, type: u1}
