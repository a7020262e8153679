meta:
  id: compared_comparison
instances:
  result: {value: '("a" == "a") == true'}
