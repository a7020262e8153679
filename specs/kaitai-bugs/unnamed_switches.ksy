meta:
  id: unnamed_switches
seq:
  - {id: tag, type: u1}
  - {type: {switch-on: tag, cases: {1: u1}}}
  - {type: {switch-on: tag, cases: {1: u2be}}}
  - {id: after, type: u1}
