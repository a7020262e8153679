meta:
  id: byte_array_order
seq:
  - {id: len_left, type: u1}
  - {id: left, size: len_left}
  - {id: right, size-eos: true}
instances:
  is_less: {value: left < right}
  is_same: {value: left == right}
  is_greater: {value: left > right}
  smallest: {value: right.min}
  largest: {value: right.max}
