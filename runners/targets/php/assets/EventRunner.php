<?php
namespace KSTest;

use PHPUnit\Event\Event;
use PHPUnit\Event\Test;
use PHPUnit\Event\TestSuite;
use PHPUnit\Event\Tracer\Tracer;
use PHPUnit\Runner\Extension\Extension;
use PHPUnit\Runner\Extension\Facade;
use PHPUnit\Runner\Extension\ParameterCollection;
use PHPUnit\TextUI\Application;
use PHPUnit\TextUI\Configuration\Configuration;

/**
 * Runs a spec under PHPUnit 10 or later, which report to an extension; `events.xml` registers this one.
 * It goes through PHPUnit's command line, since the classes behind that change with every release.
 */
final class EventRunner implements Extension, Tracer
{
    private static $results = [];
    private $started;

    /** Returns the journal's fields for each test. PHPUnit can do this only once in a process. */
    public static function run(string $file, array $classes): array
    {
        if ($classes) {
            (new Application())->run(['phpunit', '--configuration', __DIR__ . '/events.xml', '--no-output', $file]);
        }
        return self::$results;
    }

    public function bootstrap(Configuration $configuration, Facade $facade, ParameterCollection $parameters): void
    {
        $facade->registerTracer($this);
    }

    public function trace(Event $event): void
    {
        if ($event instanceof Test\Prepared) {
            $this->started = microtime(true);
            // PHPUnit has just put its own handler first, which would only count a warning.
            throwOnWarnings();
        }
        $fields = self::resultOf($event);
        if ($fields) {
            $test = method_exists($event, 'test') ? $event->test() : null;
            $case = $test && $test->isTestMethod() ? $test->methodName() : null;
            self::$results[] = $fields + ['case' => $case, 'elapsed' => $this->started ? microtime(true) - $this->started : 0];
        }
    }

    private static function resultOf(Event $event): ?array
    {
        if ($event instanceof Test\Passed) {
            return ['status' => 'passed'];
        }
        if ($event instanceof Test\Skipped || $event instanceof TestSuite\Skipped) {
            return ['status' => 'skipped', 'message' => $event->message()];
        }
        if ($event instanceof Test\MarkedIncomplete) {
            return ['status' => 'skipped', 'message' => $event->throwable()->message()];
        }
        if ($event instanceof Test\PhpunitErrorTriggered) {
            return ['status' => 'failed', 'message' => $event->message()];
        }
        if ($event instanceof Test\Failed) {
            return ['status' => 'failed', 'reason' => 'assertion', 'message' => $event->throwable()->description()];
        }
        // Each release adds such events, for the methods that run before and after a test.
        if (preg_match('/\\\\(Errored|\w+Method(Errored|Failed))$/', get_class($event))) {
            $error = $event->throwable();
            preg_match('/^(.*):(\d+)$/m', $error->stackTrace(), $place);
            return exceptionFailure($error->className(), $error->message(), $place[1] ?? '', $place[2] ?? 0, $error->stackTrace());
        }
        return null;
    }
}
