<?php
namespace Kaitai\Struct;

class Stream
{
    private $data;
    private $pos = 0;
    /** The bits of the last byte that are not yet read, as digits. */
    private $bits = '';

    /** Takes an open file, or the bytes themselves. */
    public function __construct($source)
    {
        $this->data = is_string($source) ? $source : stream_get_contents($source);
    }

    public function size(): int
    {
        return strlen($this->data);
    }

    public function pos(): int
    {
        return $this->pos;
    }

    public function isEof(): bool
    {
        return $this->bits === '' && $this->pos >= $this->size();
    }

    public function seek(int $pos): void
    {
        $this->pos = $pos;
        $this->alignToByte();
    }

    public function alignToByte(): void
    {
        $this->bits = '';
    }

    public function readBytes(int $count): string
    {
        if ($count < 0 || $this->pos + $count > $this->size()) {
            throw new Error\EndOfStreamError("$count bytes were asked for at $this->pos of {$this->size()}");
        }
        $this->seek($this->pos + $count);
        return (string) substr($this->data, $this->pos - $count, $count);
    }

    public function readBytesFull(): string
    {
        return $this->readBytes($this->size() - $this->pos);
    }

    public function readBytesTerm(int $terminator, bool $include, bool $consume, bool $required): string
    {
        $found = strpos($this->data, chr($terminator), $this->pos);
        if ($found === false) {
            return $this->readBytes($this->size() - $this->pos + (int) $required);
        }
        $bytes = $this->readBytes($found - $this->pos + (int) $include);
        $this->seek($found + (int) $consume);
        return $bytes;
    }

    public function readU1()
    {
        return ord($this->readBytes(1));
    }

    /** Every other number, such as `readS2le` and `readF8be`. */
    public function __call(string $name, array $arguments)
    {
        if (!preg_match('/^read([USF])([1248])(le|be|)$/', $name, $parts)) {
            throw new \Error("Call to undefined method $name");
        }
        [, $kind, $size, $order] = $parts;
        $bytes = $order === 'le' ? strrev($this->readBytes($size)) : $this->readBytes($size);
        if ($kind === 'F') {
            return unpack($size === '4' ? 'G' : 'E', $bytes)[1];
        }
        $fill = $kind === 'S' && ord($bytes[0]) > 127 ? "\xff" : "\0";
        return unpack('J', str_pad($bytes, 8, $fill, STR_PAD_LEFT))[1];
    }

    public function readBitsIntBe(int $count): int
    {
        return self::fromBits($this->takeBits($count, 'strval'));
    }

    public function readBitsIntLe(int $count): int
    {
        return self::fromBits(strrev($this->takeBits($count, 'strrev')));
    }

    private function takeBits(int $count, callable $order): string
    {
        for ($bits = $this->bits; strlen($bits) < $count;) {
            $bits .= $order(sprintf('%08b', ord($this->readBytes(1))));
        }
        $this->bits = (string) substr($bits, $count);
        return substr($bits, 0, $count);
    }

    private static function fromBits(string $bits): int
    {
        return array_reduce(str_split($bits), function (int $value, string $bit) {
            return $value << 1 | (int) $bit;
        }, 0);
    }

    public static function bytesToStr(string $bytes, string $encoding): string
    {
        return iconv($encoding, 'UTF-8', $bytes);
    }

    public static function bytesTerminate(string $bytes, int $terminator, bool $include): string
    {
        $found = strpos($bytes, chr($terminator));
        return $found === false ? $bytes : substr($bytes, 0, $found + (int) $include);
    }

    public static function bytesStripRight(string $bytes, int $padding): string
    {
        return rtrim($bytes, chr($padding));
    }

    public static function processXorOne(string $bytes, int $key): string
    {
        return $bytes ^ str_repeat(chr($key), strlen($bytes));
    }

    public static function mod(int $dividend, int $divisor): int
    {
        return ($dividend % $divisor + $divisor) % $divisor;
    }
}
