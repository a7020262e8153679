meta:
  id: enum_of_expression
seq:
  - {id: flags, type: u1}
instances:
  paint: {value: flags | 2, enum: colour}
enums:
  colour: {3: red}
