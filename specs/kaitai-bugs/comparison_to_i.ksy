meta:
  id: comparison_to_i
instances:
  result: {value: '("a" >= "a").to_i + 1'}
