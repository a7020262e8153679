meta:
  id: literal_index
instances:
  result: {value: '[300, 500][1]'}
