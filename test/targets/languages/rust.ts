import { upperCamel } from '../../../support/names.js';
import type { Language } from '../language.js';

/** A custom processor that runs these statements on `bytes`. */
function processor(fault: string, body: string, items = '') {
  const name = upperCamel(`${fault}_fx`);
  const source = `${items}
pub struct ${name};
impl ${name} {
    pub fn new() -> Self { ${name} }
}
impl kaitai::CustomDecoder for ${name} {
    fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>, String> {
        ${body}
        Ok(bytes.to_vec())
    }
}
`;
  return { [`${fault}_fx.rs`]: source };
}

export const rust: Language = {
  name: 'rust',
  jobs: ['rust'],
  needsRuntimeFolder: true,
  parityJobs: [],
  decodesSilently: true,
  kaitaiBugs: {
    'Value.Null': 'An absent number is 0.',
    'Operation.Streams': '`_io` is a copy of the stream from before the object was read, so its position stays 0.',
  },
  faults: {
    syntax_error: {
      files: processor('syntax_error', 'let = ;'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /expected pattern/,
    },
    borrow_error: {
      files: processor('borrow_error', 'let copy = bytes.to_vec(); drop(copy); drop(copy);'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /use of moved value/,
    },
    link_error: {
      files: processor('link_error', 'unsafe { defined_nowhere() };', 'extern "C" { fn defined_nowhere(); }'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /defined_nowhere/,
    },
    panics: {
      files: processor('panics', 'panic!("on purpose");'),
      status: 'failed',
      reason: 'exception',
      message: /on purpose/,
    },
    overflow: {
      files: processor('overflow', 'let _ = bytes[0] + 250;'),
      status: 'failed',
      reason: 'exception',
      message: /attempt to add with overflow/,
    },
    segfault: {
      files: processor('segfault', 'unsafe { (8 as *mut u8).write_volatile(1) };'),
      status: 'failed',
      reason: 'crashed',
      message: /SIGSEGV/,
    },
    stack_overflow: {
      files: processor('stack_overflow', 'self.decode(bytes)?;'),
      status: 'failed',
      reason: 'crashed',
      message: /overflowed its stack/,
    },
    early_exit: {
      files: processor('early_exit', 'std::process::exit(0);'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: processor('endless_loop', 'loop { std::thread::park(); }'),
      status: 'failed',
      reason: 'timeout',
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', 'loop { std::mem::forget(vec![1u8; 1 << 24]); }'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
};
