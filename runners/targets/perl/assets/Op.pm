# The Kaitai operations for which Perl has no exact form.
package KSTest::Op;

use strict;
use warnings FATAL => qw(uninitialized numeric);
use Exporter 'import';

our @EXPORT = map { "op_$_" } qw(present div shr and or xor substring parse_int bytes decode size at min max minstr maxstr);

sub op_present { $_[0] // die "an operand is absent" }

# `/` stays with integers only when it leaves no remainder.
sub op_div {
    my ($dividend, $divisor) = @_;
    my $remainder = abs($dividend) % abs($divisor);
    my $quotient = (abs($dividend) - $remainder) / abs($divisor);
    return ($dividend < 0) == ($divisor < 0) ? $quotient : -$quotient - ($remainder ? 1 : 0);
}

# The bit operators give an unsigned result, whatever their operands are.
sub with_sign {
    my ($bits, $negative) = @_;
    return $negative ? unpack('q', pack('Q', $bits)) : $bits;
}

sub op_shr { $_[0] < 0 ? -1 - ((-1 - $_[0]) >> $_[1]) : $_[0] >> $_[1] }
sub op_and { with_sign((0 + $_[0]) & $_[1], $_[0] < 0 && $_[1] < 0) }
sub op_or  { with_sign((0 + $_[0]) | $_[1], $_[0] < 0 || $_[1] < 0) }
sub op_xor { with_sign((0 + $_[0]) ^ $_[1], ($_[0] < 0) != ($_[1] < 0)) }

sub op_substring {
    my ($text, $from, $to) = @_;
    return $to > $from && $from < length $text ? substr($text, $from, $to - $from) : '';
}

sub op_parse_int {
    my ($text, $radix) = @_;
    my $digits = substr(join('', 0 .. 9, 'a' .. 'z'), 0, $radix);
    my ($sign, $body) = lc($text) =~ /\A([-+]?)([$digits]+)\z/
        or die "ConversionError: not an integer in base $radix: $text";
    my $value = 0;
    $value = $value * $radix + index($digits, $_) for split //, $body;
    return $sign eq '-' ? -$value : $value;
}

sub op_bytes { pack('C*', map { $_ & 0xff } @_) }

# Encode is loaded only here. Loading it earlier would hide a `use Encode` that a format lacks.
sub op_decode {
    my ($bytes, $encoding) = @_;
    require Encode;
    return Encode::decode($encoding, $bytes, Encode::FB_CROAK());
}

sub op_size { scalar @{ op_present($_[0]) } }

# A subscript counts a negative index from the end, and gives `undef` past it.
sub op_at {
    my ($items, $index) = @_;
    die "index $index is out of range" if $index < 0 || $index >= op_size($items);
    return $items->[$index];
}

# List::Util compares integers as floats.
sub op_min    { op_at([sort { $a <=> $b } @{ $_[0] }], 0) }
sub op_max    { op_at([sort { $b <=> $a } @{ $_[0] }], 0) }
sub op_minstr { op_at([sort { $a cmp $b } @{ $_[0] }], 0) }
sub op_maxstr { op_at([sort { $b cmp $a } @{ $_[0] }], 0) }

1;
