<?php
namespace KSTest;

/**
 * Writes the values that a generated walker lists, a line for each.
 *
 * A shape is the name of a kind, such as `int`, or else `['array', SHAPE]`, `['object', INDEX]` or `['switch', SHAPES]`.
 * A type is `[CLASS, MEMBERS]`, and a member is `[ROLE, READ, SHAPE]`, where ROLE is `field`, `instance` or `recursive`.
 */
final class Walker
{
    private const BUFFER_LENGTH = 1 << 16;

    private $types;
    private $errors;
    private $file;
    private $pending = '';
    private $follow;
    private $decisions;

    /** `$errors` has, under the name of each error, what `Errors::is` takes. */
    public function __construct(array $types, array $errors)
    {
        $this->types = $types;
        $this->errors = $errors;
    }

    public function walkAll(string $listPath, callable $parse): void
    {
        foreach (file($listPath, FILE_IGNORE_NEW_LINES) as $entry) {
            [$dataPath, $outputPath, $this->follow] = explode("\t", $entry);
            $this->decisions = 0;
            $this->file = fopen($outputPath, 'wb');
            $data = fopen($dataPath, 'rb');
            try {
                $this->attempt($parse, new \Kaitai\Struct\Stream($data), ['object', 0]);
                $this->line('end');
            } finally {
                $this->flush();
                fclose($this->file);
                fclose($data);
            }
        }
    }

    private function flush(): void
    {
        fwrite($this->file, $this->pending);
        $this->pending = '';
    }

    private function line(string $text): bool
    {
        $this->pending .= "$text\n";
        if (strlen($this->pending) > self::BUFFER_LENGTH) {
            $this->flush();
        }
        return true;
    }

    /** Writes what `$read` returns, or else the error that the parser raised. */
    private function attempt(callable $read, $source, $shape): void
    {
        try {
            $value = $read($source);
        } catch (\Throwable $error) {
            foreach ($this->errors as $name => $type) {
                if (Errors::is($error, $type)) {
                    $this->line("! $name " . get_class($error) . ': ' . strtr($error->getMessage(), "\r\n\t", '   '));
                    return;
                }
            }
            throw $error;
        }
        $this->value($value, $shape);
    }

    private function value($value, $shape): void
    {
        if ($value === null) {
            $this->line('n');
        } elseif (!$this->write($value, $shape)) {
            $this->line('u ' . TestCase::showValue($value, 'any'));
        }
    }

    /** Returns false, and writes nothing, if the value does not have this shape. */
    private function write($value, $shape): bool
    {
        switch (is_array($shape) ? $shape[0] : $shape) {
            case 'int':
            case 'enum':
                return is_int($value) && $this->line("i $value");
            case 'uint64':
                return is_int($value) && $this->line(sprintf('i %u', $value));
            case 'float':
                return (is_float($value) || is_int($value)) && $this->line('f ' . strtolower(var_export($value, true)));
            case 'bool':
                return is_bool($value) && $this->line($value ? 'b 1' : 'b 0');
            case 'string':
                return is_string($value) && $this->line('s ' . bin2hex($value));
            case 'bytes':
                return is_string($value) && $this->line('x ' . bin2hex($value));
            case 'array':
                return is_array($value) && $this->items($value, $shape[1]);
            case 'object':
                return is_object($value) && $this->members($value, $shape[1]);
            default:
                return $this->firstOf($value, $shape[1]);
        }
    }

    private function items(array $items, $shape): bool
    {
        $this->line('[ ' . count($items));
        foreach ($items as $item) {
            $this->value($item, $shape);
        }
        return $this->line(']');
    }

    private function members($object, int $index): bool
    {
        [$class, $members] = $this->types[$index];
        // `instanceof` calls no autoloader, and that is what gives its short name to a class in Kaitai's test namespace.
        if (!class_exists($class) || !$object instanceof $class) {
            return false;
        }
        $this->line("{ $index");
        foreach ($members as [$role, $read, $shape]) {
            if ($role === 'field') {
                $this->value($read($object), $shape);
            } elseif ($role === 'instance' || ($this->follow[$this->decisions++] ?? '') === '1') {
                $this->attempt($read, $object, $shape);
            } else {
                $this->line('?');
            }
        }
        return $this->line('}');
    }

    private function firstOf($value, array $shapes): bool
    {
        foreach ($shapes as $shape) {
            if ($this->write($value, $shape)) {
                return true;
            }
        }
        return false;
    }
}
