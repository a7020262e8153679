meta:
  id: ternary_as_size
seq:
  - {id: kind, type: u1}
  - {id: body, size: 'kind > 1 ? 2 : 1'}
