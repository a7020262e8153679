meta:
  id: types_named_alike
seq:
  - {id: narrow, type: word1}
  - {id: wide, type: word_1}
types:
  word1:
    seq:
      - {id: number, type: u1}
  word_1:
    seq:
      - {id: number, type: u2be}
