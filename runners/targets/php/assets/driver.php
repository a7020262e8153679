<?php
// Runs the specs of KSTEST_LIST under PHPUnit, and notes each in KSTEST_JOURNAL. The arguments are PHP's own options.
//
// PHP cannot unload a class or go on after a fatal error. Each spec therefore runs in a fork of this process, which has
// loaded PHPUnit and nothing of Kaitai's.
namespace KSTest;

require getenv('KSTEST_PHPUNIT');
require __DIR__ . '/bootstrap.php';
require __DIR__ . '/journal.php';

const SIGKILL = 9;

$runner = interface_exists(\PHPUnit\Event\Event::class) ? 'EventRunner' : 'ListenerRunner';
require __DIR__ . "/$runner.php";
class_alias("KSTest\\$runner", Runner::class);

function testClassesIn(string $file): array
{
    $known = get_declared_classes();
    require_once $file;
    return array_filter(array_diff(get_declared_classes(), $known), function (string $name) use ($file) {
        $class = new \ReflectionClass($name);
        $isTest = $class->isSubclassOf(\PHPUnit\Framework\TestCase::class) && !$class->isAbstract();
        return $isTest && $class->getFileName() === realpath($file);
    });
}

/** An orderly exit unloads every extension, which takes longer than a spec does. */
function exitAtOnce(): void
{
    if (function_exists('posix_kill')) {
        posix_kill(getmypid(), SIGKILL);
    }
    exit(0);
}

function finish(string $identifier, array $results): void
{
    array_map(__NAMESPACE__ . '\note', $results);
    note(['end' => $identifier]);
    exitAtOnce();
}

function runSpec(string $identifier, string $path): void
{
    register_shutdown_function(function () use ($identifier) {
        $error = error_get_last();
        $isFatal = $error && $error['type'] & (E_ERROR | E_PARSE | E_COMPILE_ERROR);
        // kstest reports a lack of memory itself, when the process dies with this text.
        if ($isFatal && !preg_match('/^(Allowed memory size|Out of memory)/', $error['message'])) {
            finish($identifier, [loadFailure($error['message'], $error['file'], $error['line'])]);
        }
    });
    $file = dirname(__DIR__) . "/$path";
    try {
        $classes = testClassesIn($file);
    } catch (\Throwable $error) {
        finish($identifier, [loadFailure($error->getMessage(), $error->getFile(), $error->getLine())]);
    }
    finish($identifier, Runner::run($file, $classes));
}

function canFork(): bool
{
    return function_exists('pcntl_fork') && !getenv('KSTEST_NO_FORK');
}

/** Returns the exit status of the spec's process, or 128 plus the signal that ended it. */
function runChild(string $identifier, string $path, array $options): int
{
    if (!canFork()) {
        $variables = ['KSTEST_SPEC' => "$identifier\t$path"] + getenv();
        return proc_close(proc_open(array_merge([PHP_BINARY], $options, [__FILE__]), [], $pipes, null, $variables));
    }
    $child = pcntl_fork();
    if ($child === 0) {
        runSpec($identifier, $path);
    }
    pcntl_waitpid($child, $status);
    return pcntl_wifsignaled($status) ? 128 + pcntl_wtermsig($status) : pcntl_wexitstatus($status);
}

/**
 * PHPUnit compiles its classes on first use, which every fork would otherwise repeat. It can run only once in a
 * process, so a child runs one test, and tells this process which classes to load.
 */
function warmUp(): void
{
    [$reader, $writer] = stream_socket_pair(STREAM_PF_UNIX, STREAM_SOCK_STREAM, 0);
    if (($child = pcntl_fork()) === 0) {
        Runner::run(__DIR__ . '/WarmUp.php', testClassesIn(__DIR__ . '/WarmUp.php'));
        fwrite($writer, implode("\n", preg_grep('/^(PHPUnit|SebastianBergmann)\\\\[\w\\\\]+$/D', get_declared_classes())));
        exitAtOnce();
    }
    fclose($writer);
    array_map('class_exists', array_filter(explode("\n", stream_get_contents($reader))));
    fclose($reader);
    pcntl_waitpid($child, $status);
}

if (getenv('KSTEST_SPEC')) {
    runSpec(...explode("\t", getenv('KSTEST_SPEC'), 2));
}

$lines = file(getenv('KSTEST_LIST'), FILE_IGNORE_NEW_LINES);
if (canFork() && count($lines) > 2) {
    warmUp();
}
foreach ($lines as $line) {
    [$identifier, $path] = explode("\t", $line, 2);
    note(['start' => $identifier]);
    clearstatcache();
    $offset = filesize(getenv('KSTEST_JOURNAL'));
    $status = runChild($identifier, $path, array_slice($argv, 1));
    if (strpos(file_get_contents(getenv('KSTEST_JOURNAL'), false, null, $offset), lineOf(['end' => $identifier])) === false) {
        // kstest blames the spec that was running when this process died.
        fwrite(STDERR, "the spec's process ended early, with " . ($status > 128 ? 'signal ' . ($status - 128) : "exit status $status") . "\n");
        exit($status ?: 1);
    }
}
