meta:
  id: sum_of_mixed_signs
seq:
  - {id: plain, type: u1}
  - {id: signed_one, type: s1}
instances:
  result: {value: 'plain + signed_one'}
