import type { Language } from '../language.js';

/** A custom processor of the `java` target, with this body for `decode`. */
export function processor(className: string, body: string) {
  const source = `package io.kaitai.struct.testformats;

public class ${className} implements io.kaitai.struct.CustomDecoder {
    public byte[] decode(byte[] data) {
        ${body}
    }
}
`;
  return { [`testformats/${className}.java`]: source };
}

const NEEDS_PROCESSOR = 'The row is labelled `data`, but its format calls the custom processor `my_custom_fx`.';

export const java: Language = {
  name: 'java',
  jobs: ['java'],
  decodesSilently: true,
  faults: {
    type_error: {
      files: processor('TypeErrorFx', 'return "text";'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /TypeErrorFx\.java:5: error: incompatible types/,
    },
    missing_processor: {
      files: {},
      status: 'format_build_failed',
      reason: 'build_error',
      message: /cannot find symbol/,
    },
    thrown: {
      files: processor('ThrownFx', 'throw new IllegalStateException("out of order");'),
      status: 'failed',
      reason: 'exception',
      message: /IllegalStateException: out of order/,
    },
    stack_overflow: {
      files: processor('StackOverflowFx', 'return decode(data);'),
      status: 'failed',
      reason: 'exception',
      message: /StackOverflowError/,
    },
    quiet_exit: {
      files: processor('QuietExitFx', 'System.exit(0); return data;'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: processor('EndlessLoopFx', 'while (true) java.util.concurrent.locks.LockSupport.park();'),
      status: 'failed',
      reason: 'timeout',
    },
    endless_allocation: {
      files: processor(
        'EndlessAllocationFx',
        'for (java.util.List<byte[]> kept = new java.util.ArrayList<>(); ; ) kept.add(new byte[1 << 24]);',
      ),
      status: 'failed',
      reason: 'out_of_memory',
      message: /OutOfMemoryError|512 MiB/,
    },
  },
  walkerDifferences: {
    'crate.pets': 'The parser of release 0.11 gives null for a number that the enum does not list.',
  },
  parityExceptions: {
    java: { ProcessRepeatUsertypeDynargCustom: NEEDS_PROCESSOR },
    'java-write': { 'ProcessRepeatUsertypeDynargCustom.ReadWriteRoundtrip': NEEDS_PROCESSOR },
  },
  parityJobs: ['java', 'java-write'],
  slowParityJobs: ['java@random-access-file', 'java-write@random-access-file'],
};
