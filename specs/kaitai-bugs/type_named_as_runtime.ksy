meta:
  id: type_named_as_runtime
seq:
  - {id: first, type: kaitai_struct}
  - {id: second, type: part}
types:
  kaitai_struct:
    seq:
      - {id: number, type: u1}
  part:
    seq:
      - {id: other, type: u1}
