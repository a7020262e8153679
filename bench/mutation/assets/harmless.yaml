# Mutants that change nothing for a program that uses generated code, on the platform that the benchmark runs on.
# A mutant is named by its function, or as LINE[-LINE][:COLUMN][ REPLACEMENT]. The judgements are model-labelled.
release: '0.11'
runtimes:
  python:
    - reason: '`unpack` gives a tuple of one item, so index -1 is index 0.'
      mutants: [205-305 (-1)]
    - reason: Only Python 2 runs this, or both branches give the same on Python 3.
      mutants: [325-326, 366-367, 781-782, 788-789, '814:26 False', '818:26 False']
    - reason: It moves the size above which a length is checked before the read. The error is the same either way.
      mutants: ['406:15 >', '406:18 (7)', '406:18 (9)', 406 (1023), 406 (1025), 406 +]
    - reason: Deprecated. No compiler since 0.9 calls it.
      mutants: [read_bits_int, ensure_fixed_contents]
    - reason: The compiler always passes a group size of 1.
      mutants: ['795:12 False', 796]
    - reason: The value is set again before it is read, or belongs to a stream that is closed.
      mutants: [63, 90, 125]
    - reason: With no bits needed, both branches give the same.
      mutants: [319 (-1), 319 >=, 360 (-1), 360 >=]
  javascript:
    - reason: TypeScript's helper for classes. The base is always `Error`, whose static members are not used.
      mutants: ['31:13 false', 32-33]
    - reason: The value is set again before it is read.
      mutants: [59-62, 587]
    - reason: NaN is not finite either, and the line before leaves no infinity.
      mutants: ['180:37 &&']
    - reason: The loop takes one more turn, outside the array, which changes nothing.
      mutants: [475 (-1), 520 <=, 672 <=, 692 <=, 752 (-1), 752 <=, 766 <=, 787 (-1), 787 <=, 843 <=, 859 <=]
    - reason: Comparing the first item with itself, or taking an equal item, gives the same result.
      mutants: [843 (0), 845 <=, 859 (0), 861 >=]
    - reason: Deprecated. No compiler since 0.9 calls it.
      mutants: [readBitsInt, ensureFixedContents, UnexpectedDataError]
    - reason: The compiler never passes an empty terminator, or a group size other than 1.
      mutants: ['687:17 false', 688, '782:17 false', 783]
    - reason: Only a browser runs this, or a Node older than 11.
      mutants: [724-736, 808-814]
    - reason: Loading a module again gives the same module.
      mutants: ['798:21 true']
