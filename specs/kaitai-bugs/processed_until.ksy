meta:
  id: processed_until
seq:
  - {id: items, type: item, size: 1, process: xor(1), repeat: until, repeat-until: _.number > 0}
types:
  item:
    seq:
      - {id: number, type: u1}
