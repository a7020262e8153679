/** The two runs of a test program: as it is, and then under Valgrind, whose findings land on their tests. */
import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { readValgrindEvents, type Frame, type MemoryError } from '../../../aggregate/reports/valgrind.js';
import {
  addVerdict,
  failedVerdict,
  type Failure,
  type Verdict,
  type Verdicts,
} from '../../../aggregate/results/result.js';
import type { BuildRequest, Pass, Spec } from '../../target.js';
import type { Kit } from './toolchain.js';

/** Boost.Test would catch a signal and then skip every later test. The engine recovers better. */
const BOOST_FLAGS = ['--catch_system_errors=no', '--report_level=no'];
const VALGRIND_LOG = 'valgrind.xml';
const VALGRIND_FLAGS = [
  '--command-line-only=yes',
  '--xml=yes',
  '--vgdb=no',
  '--error-limit=no',
  '--num-callers=40',
  // The system's loader keeps blocks that seem "possibly lost" once iconv has loaded a converter.
  '--show-leak-kinds=definite',
  // The driver asks for a full check after each spec, so none is needed at exit.
  '--leak-check=no',
  '--read-inline-info=no',
  '--child-silent-after-fork=yes',
];
const OUT_OF_MEMORY = /std::bad_alloc|Valgrind's memory management: out of memory|new\/new\[\] failed/;

/** It counts only where the log has no error of the spec's own. */
const REPEATED_ERROR = failedVerdict('failed', 'memory_error', {
  message: `Valgrind met an error that it had reported before the first test. See ${VALGRIND_LOG}.`,
});

/** The innermost frame in the job's own sources says more than one in the runtime or the assertions. */
function placeOf(frames: Frame[], { formats, helpers, specs }: BuildRequest): Partial<Failure> {
  const paths = [...formats, ...helpers, ...specs].flatMap(({ files }) => files.map(({ path }) => path));
  for (const { dir, file, line } of frames) {
    const path = paths.find((each) => `/${dir}/${file}`.endsWith(`/${each}`));
    if (path) return { file_name: path, line_num: line };
  }
  return {};
}

function verdictOf({ verdict, frames }: MemoryError, request: BuildRequest): Verdict {
  if (!verdict.failure) return verdict;
  // In `8 (+4) bytes` only the increase is this spec's, and the number of the loss record depends on the others too.
  const [message = '', trace] = [verdict.failure.message, verdict.failure.trace].map((text) =>
    text?.replace(/[\d,]+ \(\+([\d,]+)\)| in loss record [\d,]+ of [\d,]+/g, '$1'),
  );
  return { ...verdict, failure: { ...verdict.failure, message, trace, ...placeOf(frames, request) } };
}

/** Goes by the marks that the driver leaves in the log: a deep stack has lost the frame of its test. */
function memoryVerdicts(reportFolder: string, started: Spec[], request: BuildRequest): Verdicts {
  const log = join(reportFolder, VALGRIND_LOG);
  const verdicts: Verdicts = new Map();
  const marked = new Set<string>();
  let open: string | undefined;
  for (const event of existsSync(log) ? readValgrindEvents(readFileSync(log), log) : []) {
    if (event.kind === 'error') {
      if (open) addVerdict(verdicts, open, verdictOf(event, request));
    } else if (event.text.trim().startsWith('kstest: ')) {
      if (open && event.text.includes('end with errors')) addVerdict(verdicts, open, REPEATED_ERROR);
      open = /^kstest: start (\w+)/.exec(event.text.trim())?.[1];
      if (open) marked.add(open);
    }
  }
  for (const { identifier } of started.filter((spec) => !marked.has(spec.identifier))) {
    verdicts.set(identifier, failedVerdict('failed', 'not_run', { message: "Valgrind's log does not show this test" }));
  }
  return verdicts;
}

export function passesFor({ valgrind }: Kit, program: string, request: BuildRequest): Pass[] {
  // Relative, since Valgrind expands `%` in a path.
  const report = (folder: string, name: string): string => relative(request.workspace, join(folder, name));
  const test: Pass = {
    name: 'test',
    outOfMemory: OUT_OF_MEMORY,
    command: (folder) => ({
      program,
      args: [...BOOST_FLAGS, '--log_format=XML', '--log_level=test_suite', `--log_sink=${report(folder, 'boost.xml')}`],
    }),
  };
  if (!valgrind) return [test];
  const memcheck: Pass = {
    name: 'valgrind',
    outOfMemory: OUT_OF_MEMORY,
    slowdown: 20,
    parallel: true,
    command: (folder) => ({
      program: valgrind.path,
      args: [
        ...VALGRIND_FLAGS,
        `--xml-file=${report(folder, VALGRIND_LOG)}`,
        program,
        ...BOOST_FLAGS,
        '--log_level=nothing',
      ],
    }),
    collect: (folder, started) => memoryVerdicts(folder, started, request),
  };
  return [test, memcheck];
}
