meta:
  id: member_named_unknown
seq:
  - {id: system, type: u1, enum: systems}
enums:
  systems: {3: unix_like, 255: unknown}
