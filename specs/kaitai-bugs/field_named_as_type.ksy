meta:
  id: field_named_as_type
seq:
  - {id: header, type: header}
types:
  header:
    seq:
      - {id: number, type: u1}
