<?php
// Writes KSTEST_JOURNAL, and words each kind of failure for it.
namespace KSTest;

/** The PHP extensions that are often not installed, by how the names of their functions start. */
const EXTENSIONS = [
    'bc' => 'bcmath', 'bz' => 'bz2', 'ctype_' => 'ctype', 'gmp_' => 'gmp', 'gz' => 'zlib', 'zlib_' => 'zlib',
    'mb_' => 'mbstring', 'openssl_' => 'openssl', 'sodium_' => 'sodium',
];

function lineOf(array $fields): string
{
    return json_encode($fields, JSON_INVALID_UTF8_SUBSTITUTE) . "\n";
}

function note(array $fields): void
{
    array_walk($fields, function (&$value) {
        $value = is_string($value) ? str_replace(dirname(__DIR__) . DIRECTORY_SEPARATOR, '', $value) : $value;
    });
    file_put_contents(getenv('KSTEST_JOURNAL'), lineOf($fields), FILE_APPEND);
}

function isIn(string $folder, string $file): bool
{
    return strpos($file, dirname(__DIR__) . DIRECTORY_SEPARATOR . $folder . DIRECTORY_SEPARATOR) === 0;
}

/** An extension that any code needs, or a class that hand-written code needs, and that is not installed. */
function missingLibrary(string $message, string $file): array
{
    $function = preg_match('/^Call to undefined function (?:.*\\\\)?(\w+)\(/', $message, $parts) ? $parts[1] : '';
    foreach (EXTENSIONS as $prefix => $extension) {
        if (strpos($function, $prefix) === 0 && !extension_loaded($extension)) {
            $remedy = "Install it, on Debian usually with: apt-get install php-$extension";
            return ['missing' => "the PHP extension $extension", 'remedy' => $remedy];
        }
    }
    if (isIn('native', $file) && preg_match('/^(?:Class|Interface|Trait) ["\'](?!Kaitai\\\\)(\w+)/', $message, $parts)) {
        $remedy = 'Install its package with Composer, beside PHPUnit, or put its file among the hand-written ones.';
        return ['missing' => $parts[1], 'remedy' => $remedy];
    }
    return [];
}

function loadFailure(string $message, string $file, int $line): array
{
    $status = isIn('formats', $file) ? 'format_build_failed' : 'spec_build_failed';
    return ['status' => $status, 'message' => "$file:$line: $message"] + missingLibrary($message, $file);
}

function exceptionFailure(string $class, string $message, string $file, int $line, string $trace): array
{
    if (is_a($class, \CompileError::class, true)) {
        return loadFailure($message, $file, $line);
    }
    return ['status' => 'failed', 'message' => "$class: $message", 'trace' => $trace] + missingLibrary($message, $file);
}
