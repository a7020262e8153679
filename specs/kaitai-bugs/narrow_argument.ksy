meta:
  id: narrow_argument
seq:
  - {id: wide, type: u4be}
  - {id: body, type: part(wide)}
types:
  part:
    params:
      - {id: narrow, type: u1}
