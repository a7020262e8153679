meta:
  id: ordered_literals
instances:
  result: {value: '"a" < "b"'}
