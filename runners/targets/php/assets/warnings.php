<?php
// PHPUnit 9 turns a warning or a notice into an exception, and later releases let the test go on. This file gives
// those the older behaviour, with the classes that Kaitai's hand-written specs catch, so that all give the same verdicts.
namespace PHPUnit\Framework\Error {
    class Warning extends \ErrorException
    {
    }

    class Notice extends \ErrorException
    {
    }
}

namespace KSTest {
    use PHPUnit\Framework\Error\Notice;
    use PHPUnit\Framework\Error\Warning;

    function throwOnWarnings(): void
    {
        error_reporting(E_ALL);
        set_error_handler(function (int $level, string $message, string $file, int $line): bool {
            // The `@` operator lowers the level that is reported.
            if (!(error_reporting() & $level) || $level & (E_DEPRECATED | E_USER_DEPRECATED)) {
                return true;
            }
            $class = $level & (E_NOTICE | E_USER_NOTICE) ? Notice::class : Warning::class;
            throw new $class($message, $level, $level, $file, $line);
        });
    }
}
