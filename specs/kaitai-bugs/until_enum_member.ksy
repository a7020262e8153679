meta:
  id: until_enum_member
seq:
  - {id: items, type: u1, enum: mark, repeat: until, repeat-until: '_ == mark::last'}
enums:
  mark: {0: last, 1: more}
