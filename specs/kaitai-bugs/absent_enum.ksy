meta:
  id: absent_enum
seq:
  - {id: flag, type: u1}
  - {id: paint, type: u1, enum: colour, if: flag == 1}
enums:
  colour: {0: black}
