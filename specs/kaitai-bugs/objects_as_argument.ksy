meta:
  id: objects_as_argument
seq:
  - {id: items, type: item, repeat: expr, repeat-expr: 1}
  - {id: user, type: reader(items)}
types:
  item:
    seq:
      - {id: number, type: u1}
  reader:
    params:
      - {id: given, type: 'item[]'}
