<?php
namespace KSTest;

/** Loads the classes of the runtime, of the formats and of the hand-written files, each when it is first named. */
final class Autoloader
{
    /** Kaitai's own tests compile formats into this namespace, and kstest into none. A class answers to both names. */
    private const UPSTREAM = 'Kaitai\\Struct\\Tests\\';

    private $root;
    private $libraries;
    private $helpers;

    public function __construct(string $root, array $libraries, array $helpers)
    {
        $this->root = $root;
        $this->libraries = $libraries;
        $this->helpers = $helpers;
    }

    public function __invoke(string $class): void
    {
        $plain = strpos($class, self::UPSTREAM) === 0 ? substr($class, strlen(self::UPSTREAM)) : $class;
        foreach ($this->candidates($plain) as $file) {
            if (is_file($file)) {
                require_once $file;
            }
            if (self::isDeclared($class)) {
                return;
            }
            $other = $plain === $class ? self::UPSTREAM . $class : $plain;
            if (self::isDeclared($other)) {
                class_alias($other, $class, false);
                return;
            }
        }
    }

    private static function isDeclared(string $class): bool
    {
        return class_exists($class, false) || interface_exists($class, false) || trait_exists($class, false);
    }

    private function candidates(string $class): \Generator
    {
        $parts = explode('\\', $class);
        if (strpos($class, 'PHPUnit\\') === 0 || strpos($class, 'SebastianBergmann\\') === 0) {
            return;
        }
        foreach ($this->libraries as $library) {
            yield $library . '/' . implode('/', $parts) . '.php';
        }
        // A format's file holds all its types and enums.
        yield "$this->root/formats/$parts[0].php";
        // A hand-written file may hold several classes, under any name. One that is not needed is never compiled.
        foreach ($this->helpers as $helper) {
            if (preg_match('/\b(class|interface|trait)\s+' . preg_quote(end($parts)) . '\b/', file_get_contents("$this->root/$helper"))) {
                yield "$this->root/$helper";
            }
        }
    }
}
