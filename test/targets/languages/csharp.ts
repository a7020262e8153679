import type { Language } from '../language.js';

/** A custom processor with this body for `Decode`. */
export function processor(className: string, body: string) {
  const source = `namespace Kaitai
{
    public class ${className} : CustomDecoder
    {
        public byte[] Decode(byte[] data) { ${body} }
    }
}
`;
  return { [`${className}.cs`]: source };
}

export const csharp: Language = {
  name: 'csharp',
  jobs: ['csharp'],
  needsRuntimeFolder: true,
  decodesSilently: true,
  faults: {
    type_error: {
      files: processor('TypeErrorFx', 'return "text";'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /TypeErrorFx\.cs:5: error CS0029/,
    },
    missing_processor: { files: {}, status: 'format_build_failed', reason: 'build_error', message: /error CS0246/ },
    thrown: {
      files: processor('ThrownFx', 'throw new System.InvalidOperationException("out of order");'),
      status: 'failed',
      reason: 'exception',
      message: /InvalidOperationException : out of order/,
    },
    stack_overflow: {
      files: processor('StackOverflowFx', 'return Decode(Decode(data));'),
      status: 'failed',
      reason: 'crashed',
      message: /Stack ?overflow/i,
    },
    quiet_exit: {
      files: processor('QuietExitFx', 'System.Environment.Exit(0); return data;'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: processor('EndlessLoopFx', 'while (true) System.Threading.Thread.Sleep(1000);'),
      status: 'failed',
      reason: 'timeout',
    },
    endless_allocation: {
      files: processor(
        'EndlessAllocationFx',
        "var kept = new System.Collections.ArrayList(); while (true) kept.Add(new string('x', 1 << 23));",
      ),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
  parityJobs: [],
};
