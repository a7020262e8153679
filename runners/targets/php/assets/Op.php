<?php
declare(strict_types=1);

namespace KSTest;

final class ConversionError extends \RuntimeException
{
}

/** The Kaitai operations for which PHP has no exact form. Text is UTF-8, and a `u8` wraps into a signed integer. */
final class Op
{
    private const LOW_HALF = 0xffffffff;

    public static function present($value)
    {
        if ($value === null) {
            throw new \TypeError('an operand is absent');
        }
        return $value;
    }

    /** PHP's own `+`, `-` and `*` give a float when they overflow. These wrap. */
    public static function add(int $left, int $right): int
    {
        $low = ($left & self::LOW_HALF) + ($right & self::LOW_HALF);
        return ((($left >> 32) + ($right >> 32) + ($low >> 32)) << 32) | ($low & self::LOW_HALF);
    }

    public static function sub(int $left, int $right): int
    {
        return self::add(self::add($left, ~$right), 1);
    }

    public static function mul(int $left, int $right): int
    {
        $product = 0;
        for ($bit = 0; $bit < 64; $bit++) {
            $product = ($right >> $bit) & 1 ? self::add($product, $left << $bit) : $product;
        }
        return $product;
    }

    /** Where an operand `wraps`, its top bit means 2^63 and not a sign. */
    public static function div(int $dividend, int $divisor, bool $dividendWraps = false, bool $divisorWraps = false): int
    {
        $dividendSign = $dividend < 0 && !$dividendWraps ? -1 : 1;
        $divisorSign = $divisor < 0 && !$divisorWraps ? -1 : 1;
        [$top, $bottom] = [self::mul($dividend, $dividendSign), self::mul($divisor, $divisorSign)];
        $quotient = self::divUnsigned($top, $bottom);
        if ($dividendSign === $divisorSign) {
            return $quotient;
        }
        return self::sub(self::mul($quotient, $bottom) === $top ? 0 : -1, $quotient);
    }

    public static function mod(int $dividend, int $divisor, bool ...$wraps): int
    {
        return self::sub($dividend, self::mul(self::div($dividend, $divisor, ...$wraps), $divisor));
    }

    private static function divUnsigned(int $dividend, int $divisor): int
    {
        $quotient = $divisor < 0 ? 0 : intdiv(self::shr($dividend, 1, true), $divisor) << 1;
        $remainder = self::sub($dividend, self::mul($quotient, $divisor));
        return self::compareWide($remainder, $divisor, true, true) < 0 ? $quotient : $quotient | 1;
    }

    /** `/` gives an integer where it can. */
    public static function divFloat(float $dividend, float $divisor): float
    {
        return $dividend / $divisor;
    }

    public static function compareWide(int $left, int $right, bool $leftWraps, bool $rightWraps): int
    {
        return [$left < 0 && $leftWraps, $left] <=> [$right < 0 && $rightWraps, $right];
    }

    public static function shr(int $value, int $count, bool $wraps): int
    {
        return $wraps && $count > 0 ? (($value >> 1) & PHP_INT_MAX) >> ($count - 1) : $value >> $count;
    }

    public static function reverse(string $text): string
    {
        return implode('', array_reverse(preg_split('//u', $text)));
    }

    public static function substring(string $text, int $from, int $to): string
    {
        return (string) iconv_substr($text, $from, max(0, $to - $from), 'UTF-8');
    }

    /** `intval` ignores what it cannot read. */
    public static function parseInt(string $text, int $radix): int
    {
        $digits = substr('0123456789abcdefghijklmnopqrstuvwxyz', 0, $radix);
        if (!preg_match("/\\A([-+]?)([$digits]+)\\z/", strtolower($text), $parts)) {
            throw new ConversionError("not an integer in base $radix: $text");
        }
        $value = 0;
        foreach (str_split($parts[2]) as $digit) {
            $value = self::add(self::mul($value, $radix), strpos($digits, $digit));
        }
        return $parts[1] === '-' ? self::sub(0, $value) : $value;
    }

    public static function bytes(int ...$bytes): string
    {
        return pack('C*', ...$bytes);
    }

    public static function byteList(string $bytes): array
    {
        return array_values(unpack('C*', $bytes));
    }

    public static function at(array $items, int $index)
    {
        if (!array_key_exists($index, $items)) {
            throw new \OutOfRangeException("index $index is out of range");
        }
        return $items[$index];
    }

    public static function min(array $items, bool $unsigned = false)
    {
        return self::at(self::sorted($items, $unsigned), 0);
    }

    public static function max(array $items, bool $unsigned = false)
    {
        return self::at(self::sorted($items, $unsigned), count($items) - 1);
    }

    /** PHP's own order would compare text that looks like a number as that number. */
    private static function sorted(array $items, bool $unsigned): array
    {
        usort($items, function ($left, $right) use ($unsigned) {
            if (is_string($left)) {
                return strcmp($left, $right);
            }
            return $unsigned ? self::compareWide($left, $right, true, true) : $left <=> $right;
        });
        return $items;
    }
}
