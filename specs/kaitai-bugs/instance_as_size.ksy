meta:
  id: instance_as_size
seq:
  - {id: half, type: u1}
  - {id: body, size: len_body}
instances:
  len_body: {value: half * 2}
