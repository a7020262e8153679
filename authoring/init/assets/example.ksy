meta:
  id: example
  endian: le
seq:
  - id: magic
    contents: HI
  - id: mood
    type: u1
    enum: moods
  - id: len_name
    type: u2
  - id: name
    type: str
    size: len_name
    encoding: UTF-8
enums:
  moods:
    1: calm
    2: cheerful
