meta:
  id: method_in_condition
seq:
  - {id: head, size: 1}
  - {id: tail, type: u1, if: head.length > 0}
