import type { Language } from '../language.js';

/** Kaitai's Go output never calls a custom processor, so each fault is a hand-written spec in place of the `.kst`. */
export function spec(name: string, body: string, imports: string[] = []) {
  const source = `package spec

import (
${['testing', ...imports].map((path) => `\t"${path}"`).join('\n')}
)

func Test_${name}(t *testing.T) {
	${body}
}
`;
  return { [`${name}_test.go`]: source };
}

export const go: Language = {
  name: 'go',
  jobs: ['go'],
  faults: {
    type_error: {
      files: spec('type_error', 'var _ int = "text"'),
      status: 'spec_build_failed',
      reason: 'build_error',
      message: /type_error_test\.go:8: cannot use "text"/,
    },
    nil_pointer: {
      files: spec('nil_pointer', 'var absent *int\n\tt.Log(*absent)'),
      status: 'failed',
      reason: 'exception',
      message: /nil pointer dereference/,
    },
    stack_overflow: {
      files: spec('stack_overflow', 'Test_stack_overflow(t)'),
      status: 'failed',
      reason: 'crashed',
      message: /stack overflow/,
    },
    quiet_exit: {
      files: spec('quiet_exit', 'os.Exit(0)', ['os']),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: spec('endless_loop', 'for { time.Sleep(time.Second) }', ['time']),
      status: 'failed',
      reason: 'timeout',
    },
    endless_allocation: {
      files: spec(
        'endless_allocation',
        'var kept [][]byte\n\tfor { kept = append(kept, bytes.Repeat([]byte{1}, 1<<24)) }',
        ['bytes'],
      ),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
  parityJobs: [],
  decodesSilently: true,
  walkerDifferences: {
    'crate::item.sized': 'When no case of a sized switch matches, the field is left nil and does not get the bytes.',
    'crate.mixed': 'For the same reason, an unmatched item of a repeated switch is left out.',
  },
  kaitaiBugs: { 'Value.Null': 'An absent number holds 0: the generated code keeps no sign of its absence.' },
};
