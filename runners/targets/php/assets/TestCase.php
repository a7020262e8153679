<?php
namespace KSTest;

/** The assertions of generated specs. */
abstract class TestCase extends \PHPUnit\Framework\TestCase
{
    private const ABSOLUTE_TOLERANCE = 1e-6;
    private const RELATIVE_TOLERANCE = 1e-5;

    /** Tells kstest which assertion is about to be evaluated. Under the `phpunit` command there is no journal. */
    protected static function mark(string $assertion): void
    {
        if (function_exists('KSTest\note')) {
            note(['check' => $assertion]);
        }
    }

    /** PHP would compile a format only once a test uses it, and some tests only check that it compiles. */
    protected static function load(string $class): void
    {
        if (!class_exists($class)) {
            throw new \Error("the generated code has no class $class");
        }
    }

    protected static function open(string $path): \Kaitai\Struct\Stream
    {
        return new \Kaitai\Struct\Stream(fopen($path, 'rb'));
    }

    protected static function assertValue(string $label, string $scalar, $actual, $expected): void
    {
        if (!self::same($actual, $expected, $scalar)) {
            self::mismatch($label, self::showValue($expected, $scalar), self::showValue($actual, $scalar));
        }
        self::countAssertion();
    }

    protected static function assertAbsent(string $label, $actual): void
    {
        if ($actual !== null) {
            self::mismatch($label, 'null', self::showValue($actual, 'any'));
        }
        self::countAssertion();
    }

    /** PHPUnit's own `expectException` would accept a subclass too, and end the test. */
    protected static function assertThrows(string $label, string $class, callable $action, ?string $message = null): void
    {
        $expected = $message === null ? $class : "$class: " . self::quote($message);
        try {
            $action();
        } catch (\CompileError $error) {
            throw $error;
        } catch (\Throwable $error) {
            // The driver reports an extension that is not installed.
            if (strpos($error->getMessage(), 'Call to undefined function ') === 0) {
                throw $error;
            }
            if (!Errors::is($error, $class) || ($message !== null && $error->getMessage() !== $message)) {
                self::mismatch($label, $expected, Errors::classOf($error) . ': ' . self::quote($error->getMessage()));
            }
            self::countAssertion();
            return;
        }
        self::mismatch($label, $expected, 'no exception');
    }

    /** PHPUnit counts only what goes through one of its constraints. */
    private static function countAssertion(): void
    {
        self::assertThat(null, self::anything());
    }

    private static function mismatch(string $label, string $expected, string $actual): void
    {
        self::fail("$label\n  expected: $expected\n  actual:   $actual");
    }

    private static function same($actual, $expected, string $scalar): bool
    {
        if (is_array($expected)) {
            if (!is_array($actual) || array_keys($actual) !== array_keys($expected)) {
                return false;
            }
            foreach ($expected as $index => $item) {
                if (!self::same($actual[$index], $item, $scalar)) {
                    return false;
                }
            }
            return true;
        }
        if (is_float($expected) || ($scalar === 'float' && is_int($expected))) {
            return (is_float($actual) || is_int($actual)) && self::close($actual, $expected);
        }
        return $expected !== null && $actual === $expected;
    }

    private static function close(float $actual, float $expected): bool
    {
        $bothNan = is_nan($actual) && is_nan($expected);
        $difference = abs($actual - $expected);
        $isClose = $difference <= self::ABSOLUTE_TOLERANCE && $difference <= self::RELATIVE_TOLERANCE * max(abs($actual), abs($expected));
        return $actual === $expected || $bothNan || $isClose;
    }

    private static function quote(string $text): string
    {
        $json = json_encode($text, JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES);
        return $json === false ? '"' . addcslashes($text, "\0..\37\"\\\177..\377") . '"' : $json;
    }

    public static function showValue($value, string $scalar): string
    {
        if (is_array($value)) {
            return '[' . implode(', ', array_map(function ($item) use ($scalar) {
                return self::showValue($item, $scalar);
            }, $value)) . ']';
        }
        if (is_string($value)) {
            return $scalar === 'bytes' ? '[' . trim(chunk_split(bin2hex($value), 2, ' ')) . ']' : self::quote($value);
        }
        if (is_int($value)) {
            return sprintf($scalar === 'uint64' ? '%u' : '%d', $value);
        }
        if (is_object($value)) {
            return 'an object of class ' . get_class($value);
        }
        return $value === null ? 'null' : var_export($value, true);
    }
}
