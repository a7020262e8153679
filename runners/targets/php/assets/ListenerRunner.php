<?php
namespace KSTest;

use PHPUnit\Framework\AssertionFailedError;
use PHPUnit\Framework\ExceptionWrapper;
use PHPUnit\Framework\Test;
use PHPUnit\Framework\TestFailure;
use PHPUnit\Framework\TestListener;
use PHPUnit\Framework\TestListenerDefaultImplementation;
use PHPUnit\Framework\TestResult;
use PHPUnit\Framework\TestSuite;
use PHPUnit\Framework\Warning;
use PHPUnit\Util\Filter;

/** Runs a spec under PHPUnit 8.5 or 9, which report to a listener. */
final class ListenerRunner implements TestListener
{
    use TestListenerDefaultImplementation;

    private $results = [];
    private $problem;

    /** Returns the journal's fields for each test. */
    public static function run(string $file, array $classes): array
    {
        $result = new TestResult();
        $result->beStrictAboutTestsThatDoNotTestAnything(false);
        // Whether this is the default depends on the patch release.
        $result->convertDeprecationsToExceptions(false);
        $result->addListener($listener = new self());
        foreach ($classes as $class) {
            (new TestSuite(new \ReflectionClass($class)))->run($result);
        }
        return $listener->results;
    }

    public function addError(Test $test, \Throwable $error, float $time): void
    {
        $class = $error instanceof ExceptionWrapper ? $error->getClassName() : get_class($error);
        $trace = Filter::getFilteredStacktrace($error);
        $this->problem = exceptionFailure($class, $error->getMessage(), $error->getFile(), $error->getLine(), $trace);
    }

    public function addFailure(Test $test, AssertionFailedError $error, float $time): void
    {
        $this->problem = ['status' => 'failed', 'reason' => 'assertion', 'message' => TestFailure::exceptionToString($error)];
    }

    public function addWarning(Test $test, Warning $warning, float $time): void
    {
        $this->problem = $this->problem ?? ['status' => 'failed', 'message' => $warning->getMessage()];
    }

    public function addIncompleteTest(Test $test, \Throwable $cause, float $time): void
    {
        $this->addSkippedTest($test, $cause, $time);
    }

    public function addSkippedTest(Test $test, \Throwable $cause, float $time): void
    {
        $this->problem = $this->problem ?? ['status' => 'skipped', 'message' => $cause->getMessage()];
    }

    public function endTest(Test $test, float $time): void
    {
        $this->results[] = ($this->problem ?? ['status' => 'passed']) + ['case' => $test->getName(false), 'elapsed' => $time];
        $this->problem = null;
    }
}
