- id: kstest-check
  name: kstest check
  description: Finds mistakes in Kaitai Struct formats and their tests, with no toolchain.
  entry: kstest check
  language: node
  # A change to one format can break the tests of another, so the whole suite is checked. `args` names its folder.
  pass_filenames: false
  files: (\.ksy|\.kst|(^|/)(kstest|known-failures)\.ya?ml)$
