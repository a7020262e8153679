meta:
  id: index_in_condition
seq:
  - {id: items, type: u1, repeat: until, repeat-until: _index == 1 or _ == 0}
