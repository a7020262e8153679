meta:
  id: shared_terminator
seq:
  - {id: body, terminator: 9, include: true, consume: false}
  - {id: next, type: u1}
