meta:
  id: repeated_switch_instance
instances:
  items: {pos: 0, type: {switch-on: 0, cases: {0: part}}, repeat: eos}
types:
  part:
    seq:
      - {id: number, type: u1}
