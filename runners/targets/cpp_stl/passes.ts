/** The runs of a test program: once as it is, and a second time under Valgrind if the job uses that. */
import { join, relative } from 'node:path';
import type { BuildRequest, Pass } from '../../target.js';
import type { Kit } from './kit.js';
import { sanitizerVerdicts } from './sanitizers.js';
import { VALGRIND_FLAGS, VALGRIND_LOG, valgrindVerdicts } from './valgrind.js';

/** Boost.Test would catch a signal and then skip every later test. The engine recovers better. */
const BOOST_FLAGS = ['--catch_system_errors=no', '--report_level=no'];
const OUT_OF_MEMORY = /std::bad_alloc|Valgrind's memory management: out of memory|new\/new\[\] failed/;

export function passesFor({ memoryCheck }: Kit, program: string, request: BuildRequest): Pass[] {
  // Relative, since Valgrind expands `%` in a path.
  const report = (folder: string, name = ''): string => relative(request.workspace, join(folder, name));
  const test: Pass = {
    name: 'test',
    outOfMemory: OUT_OF_MEMORY,
    command: (folder) => ({
      program,
      args: [...BOOST_FLAGS, '--log_format=XML', '--log_level=test_suite', `--log_sink=${report(folder, 'boost.xml')}`],
    }),
  };
  if (memoryCheck.kind === 'off') return [test];
  if (memoryCheck.kind === 'sanitizers') {
    const sanitized: Pass = {
      ...test,
      slowdown: 2,
      command: (folder) => ({ ...test.command(folder), env: { KSTEST_SANITIZER_REPORTS: report(folder) } }),
      collect: (folder, started) => sanitizerVerdicts(folder, started, request),
    };
    return [sanitized];
  }
  const underValgrind: Pass = {
    name: 'valgrind',
    outOfMemory: OUT_OF_MEMORY,
    slowdown: 20,
    parallel: true,
    command: (folder) => ({
      program: memoryCheck.tool.path,
      args: [
        ...VALGRIND_FLAGS,
        `--xml-file=${report(folder, VALGRIND_LOG)}`,
        program,
        ...BOOST_FLAGS,
        '--log_level=nothing',
      ],
      env: { KSTEST_AVOID_BOOST: '1' },
    }),
    collect: (folder, started) => valgrindVerdicts(folder, started, request),
  };
  return [test, underValgrind];
}
