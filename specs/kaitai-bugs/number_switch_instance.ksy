meta:
  id: number_switch_instance
instances:
  number: {pos: 0, type: {switch-on: 0, cases: {0: u1}}}
