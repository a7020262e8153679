meta:
  id: alias_of_enum_field
seq:
  - {id: holder, type: part}
instances:
  alias: {value: holder.paint}
types:
  part:
    seq:
      - {id: paint, type: u1, enum: colour}
enums:
  colour: {5: red}
