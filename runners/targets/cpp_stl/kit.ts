/** What was found on the machine for one C++ job. It decides how the job builds and runs. */
import type { Host } from '../../host/host.js';
import type { Tool } from '../../host/tools.js';
import type { Standard } from './layout.js';

export type MemoryCheck =
  | { kind: 'valgrind'; tool: Tool }
  | { kind: 'sanitizers' }
  /** `cause` completes "Memory was not checked: ...". */
  | { kind: 'off'; cause: string };

/** All that a command line of the compiler depends on. */
export interface CompilerSetup {
  host: Host;
  standard: Standard;
  cxx: Tool;
  memoryCheck: MemoryCheck;
}

export interface Libraries {
  /** Without its library, Boost.Test is compiled from its headers. */
  hasBoostLibrary: boolean;
  /** Each is set when the machine lacks that library, and says what to install. The tests that need it are skipped. */
  withoutZlib?: string;
  withoutConverters?: string;
}

export interface Kit extends CompilerSetup {
  boostVersion: string;
  libraries: Libraries;
}
