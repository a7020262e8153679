meta:
  id: switch_of_byte_orders
seq:
  - {id: order, type: u1}
  - {id: number, type: {switch-on: order, cases: {0: u8le, 1: u8be}}}
