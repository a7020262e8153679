<?php
namespace KSTest;

use PHPUnit\Framework\Error\Notice;
use PHPUnit\Framework\Error\Warning;

/** Tells which of the exceptions of a `.kst` an error is. */
final class Errors
{
    /** `$type` is the error's exact class, or `DecodingError`, or `AnyError`. */
    public static function is(\Throwable $error, string $type): bool
    {
        if ($type === 'AnyError') {
            return self::isFromParser($error);
        }
        if ($type === 'DecodingError') {
            // `iconv` throws nothing. It gives a notice, which PHPUnit turns into an exception.
            return $error instanceof Notice && strpos($error->getMessage(), 'iconv(): Detected an ') === 0;
        }
        return self::classOf($error) === $type;
    }

    /** The runtime has no ConversionError, so the one that kstest's own `to_i` throws takes that name. */
    public static function classOf(\Throwable $error): string
    {
        return $error instanceof ConversionError ? 'Kaitai\\Struct\\Error\\ConversionError' : get_class($error);
    }

    /** It was thrown in the generated code or below, and is neither a mere warning nor a sign of missing code. */
    private static function isFromParser(\Throwable $error): bool
    {
        $message = $error->getMessage();
        $isWarning = ($error instanceof Warning || $error instanceof Notice) && strpos($message, 'iconv(): ') !== 0;
        $lacksCode = $error instanceof \Error && preg_match('/ not found$|^Call to undefined |^Undefined /', $message);
        if ($isWarning || $lacksCode || $error instanceof \CompileError) {
            return false;
        }
        $folders = array_map('dirname', array_merge([$error->getFile()], array_column($error->getTrace(), 'file')));
        return in_array(dirname(__DIR__) . DIRECTORY_SEPARATOR . 'formats', $folders, true);
    }
}
