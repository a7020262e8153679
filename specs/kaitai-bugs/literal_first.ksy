meta:
  id: literal_first
instances:
  result: {value: '[300, 500].first'}
