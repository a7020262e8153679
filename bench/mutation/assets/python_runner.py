"""Runs translated tests on each mutant of the Python runtime. `runTests` in trial.ts describes input and output."""

import json
import os
import resource
import signal
import sys
import types

CPU_SECONDS = 2
MEMORY_BYTES = 2 << 30
RUNTIME_FILE = "kaitaistruct.py"

request = json.load(sys.stdin)
os.environ.update(KSTEST_JOURNAL=os.devnull, KSTEST_LIST=os.devnull)
sys.path.insert(0, os.getcwd())
sys.dont_write_bytecode = False

import kstest_driver  # noqa: E402


def load_runtime(source):
    module = sys.modules["kaitaistruct"] = types.ModuleType("kaitaistruct")
    exec(compile(source, RUNTIME_FILE, "exec"), vars(module))


def passes(test):
    statuses = set()
    kstest_driver.note = lambda status, **_: statuses.add(status)
    kstest_driver.run(test)
    return statuses == {"passed"}


def in_child(work):
    """Gives each line that `work` writes, and whether it ended well. No loaded module or damage outlives the child."""
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            work(lambda value: os.write(writer, json.dumps(value).encode() + b"\n"))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writer)
    with os.fdopen(reader) as lines:
        values = [json.loads(line) for line in lines]
    return values, os.waitpid(child, 0)[1] == 0


def trace_sound_runtime(write):
    """Writes each test that passes, with the lines of the runtime that it ran."""
    lines = set()

    def trace(frame, _event, _argument):
        if frame.f_code.co_filename != RUNTIME_FILE:
            return None
        lines.add(frame.f_lineno)
        return trace

    load_runtime(request["source"])
    sys.settrace(trace)
    for test in request["tests"]:
        lines.clear()
        if passes(test):
            write([test, list(lines)])


def first_failure(mutant, tests):
    source = request["source"]

    def work(write):
        load_runtime(source[: mutant["start"]] + mutant["replacement"] + source[mutant["end"] :])
        for test in tests:
            write(test)
            # The signal ends the process. It counts processor time, so a busy machine does not set it off.
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
            if not passes(test):
                os._exit(1)

    started, ended_well = in_child(work)
    return None if ended_well else started[-1]


def main():
    covered = dict(in_child(trace_sound_runtime)[0])
    tests = list(covered)
    print(json.dumps(tests), flush=True)
    for mutant in request["mutants"]:
        lines = set(range(mutant["statementLine"], mutant["line"] + 1))
        reaching = [test for test in tests if not lines.isdisjoint(covered[test])]
        failed = first_failure(mutant, reaching) if reaching else None
        print(json.dumps(failed), flush=True)
        # The next mutant is nearby in the source, so the same test is likely to notice it.
        tests.sort(key=lambda test: test != failed)


main()
