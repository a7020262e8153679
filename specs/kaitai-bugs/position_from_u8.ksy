meta:
  id: position_from_u8
seq:
  - {id: ofs_body, type: u8be}
instances:
  body: {pos: ofs_body, type: u1}
