meta:
  id: alias_of_inner_type
seq:
  - {id: holder, type: outer_part}
instances:
  alias: {value: holder.content}
types:
  outer_part:
    seq:
      - {id: content, type: inner_part}
    types:
      inner_part:
        seq:
          - {id: number, type: u1}
