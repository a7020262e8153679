meta:
  id: value_with_enum_path
instances:
  paint: {value: 2, enum: 'palette::colour'}
types:
  palette:
    enums:
      colour: {2: red}
