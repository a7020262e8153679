meta:
  id: ordered_concatenation
instances:
  result: {value: '"a" + "b" < "c"'}
