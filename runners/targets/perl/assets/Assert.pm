# The assertions of generated specs. Each is one Test::More test, and returns whether it passed.
package KSTest::Assert;

use strict;
use warnings;
use B ();
use Exporter 'import';
use Test::Builder;

our @EXPORT = qw(mark open_stream is_value is_absent dies_with ANY_ERROR);

use constant ABSOLUTE_TOLERANCE => 1e-6;
use constant RELATIVE_TOLERANCE => 1e-5;
use constant EXACT_IN_A_FLOAT => 2**53;
# Stands in place of the pattern of an error's text.
use constant ANY_ERROR => 'any error';

# Tells kstest which assertion is about to be evaluated. Under `prove` there is no journal.
sub mark { KSTest::Journal::note(check => $_[0]) if defined &KSTest::Journal::note }

sub open_stream {
    my ($path) = @_;
    open(my $file, '<:raw', $path) or die "cannot open $path: $!";
    return IO::KaitaiStruct::Stream->new($file);
}

# A number that has been used as text has both forms afterwards, and so has text that has been used as a number.
# So these can show that a value never was a number, or never was text, but not what it was at first.
sub has_number { B::svref_2object(\$_[0])->FLAGS & (B::SVp_IOK | B::SVp_NOK) }
sub has_text   { B::svref_2object(\$_[0])->FLAGS & B::SVp_POK }

sub floats_match {
    my ($actual, $expected) = @_;
    return 1 if $actual == $expected || ($actual != $actual && $expected != $expected);
    my $difference = abs($actual - $expected);
    my $size = abs($actual) > abs($expected) ? abs($actual) : abs($expected);
    return $difference <= ABSOLUTE_TOLERANCE && $difference <= RELATIVE_TOLERANCE * $size;
}

sub same {
    my ($actual, $expected, $scalar) = @_;
    return 0 unless defined $actual && defined $expected;
    if (ref $expected eq 'ARRAY') {
        return 0 unless ref $actual eq 'ARRAY' && @$actual == @$expected;
        return !grep { !same($actual->[$_], $expected->[$_], $scalar) } 0 .. $#$expected;
    }
    return 0 if ref $actual;
    # Perl's own false is the empty string.
    return $actual =~ ($expected ? qr/\A1\z/ : qr/\A0?\z/) ? 1 : 0 if $scalar eq 'bool';
    if ($scalar eq 'string' || $scalar eq 'bytes' || !has_number($expected)) {
        return has_text($actual) && $actual eq $expected;
    }
    return 0 unless has_number($actual);
    return floats_match($actual, $expected) if $scalar eq 'float';
    # `==` rounds a large integer when the other side has become a float.
    return $actual == $expected && (abs($expected) < EXACT_IN_A_FLOAT || "$actual" eq "$expected");
}

sub quote {
    my ($text) = @_;
    $text =~ s/([\x00-\x1f\x7f-\x9f\x{d800}-\x{dfff}"\\])/sprintf('\\x{%02x}', ord $1)/ge;
    return qq("$text");
}

sub show {
    my ($value, $scalar) = @_;
    return 'null' unless defined $value;
    return '[' . join(', ', map { show($_, $scalar) } @$value) . ']' if ref $value eq 'ARRAY';
    return 'an object of class ' . ref $value if ref $value;
    return $value ? 'true' : 'false' if $scalar eq 'bool' && $value =~ /\A[01]?\z/;
    if (has_text($value) && ($scalar eq 'string' || $scalar eq 'bytes' || !has_number($value))) {
        return $scalar eq 'bytes' ? '[' . sprintf('%*v02x', ' ', $value) . ']' : quote($value);
    }
    return "$value" == $value ? "$value" : sprintf('%.17g', $value);
}

sub verdict {
    my ($passed, $label, $describe) = @_;
    my $builder = Test::Builder->new;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    binmode($_, ':utf8') for $builder->output, $builder->failure_output;
    return 1 if $builder->ok($passed, $label);
    my ($expected, $actual) = $describe->();
    $builder->diag("$label\n  expected: $expected\n  actual:   $actual");
    return 0;
}

# The prototypes give each argument scalar context, in which an absent value is `undef` and not an empty list.
sub is_value ($$$$) {
    my ($label, $scalar, $actual, $expected) = @_;
    my $passed = same($actual, $expected, $scalar);
    return verdict($passed, $label, sub { show($expected, $scalar), show($actual, $scalar) });
}

sub is_absent ($$) {
    my ($label, $actual) = @_;
    return verdict(!defined $actual, $label, sub { 'null', show($actual, 'any') });
}

sub is_in_format {
    for (my $depth = 0; my (undef, $file) = caller($depth); $depth++) {
        return 1 if $file =~ m{(?:\A|[/\\])formats[/\\]\w+\.pm\z};
    }
    return 0;
}

# Returns what the action returns, and then its error, if it died, for `is_expected`.
sub attempt {
    my ($action, @arguments) = @_;
    my ($value, $in_format);
    local $SIG{__DIE__} = sub { $in_format = is_in_format() };
    return $value if eval { $value = $action->(@arguments); 1 };
    (my $text = "$@") =~ s/ at (?:(?! at ).)+ line \d+(?:, <.*> \w+ \d+)?\.\n\z//;
    return (undef, { raised => $@, text => $text, in_format => $in_format });
}

sub is_expected {
    my ($error, $pattern) = @_;
    return scalar($error->{text} =~ $pattern) if ref $pattern;
    # These are the texts of a limit, and of code that is missing.
    return $error->{in_format} && $error->{text} !~ /\A(?:Out of memory|Can't locate |Undefined subroutine )/;
}

sub dies_with {
    my ($label, $name, $pattern, $action, $message) = @_;
    my $expected = defined $message ? "$name: " . quote($message) : $name;
    my (undef, $error) = attempt($action);
    return verdict(0, $label, sub { $expected, 'no exception' }) unless $error;
    my $passed = is_expected($error, $pattern) && (!defined $message || $error->{text} eq $message);
    return verdict($passed, $label, sub { $expected, quote($error->{text}) });
}

1;
