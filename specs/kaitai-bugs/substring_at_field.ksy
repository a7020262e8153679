meta:
  id: substring_at_field
seq:
  - {id: first, type: u1}
instances:
  result: {value: '"abc".substring(first, 2)'}
