meta:
  id: parent_declared_later
seq:
  - {id: holder, type: wrapper}
types:
  leaf:
    seq:
      - {id: number, type: u1}
  wrapper:
    seq:
      - {id: middle, type: branch}
    types:
      branch:
        seq:
          - {id: tip, type: leaf}
