# Writes the values that a generated walker lists, a line for each.
# A shape is a function that writes a value, or returns false if the value is of another type.
package KSTest::Walker;

use strict;
use warnings;
no warnings 'recursion';
use Exporter 'import';
use KSTest::Assert ();

our @EXPORT = ('walk_all', map { "kw_$_" } qw(int enum float bool string bytes array object one_of field instance recursive));

# The state of the input that is being walked.
my ($output, $types, $errors, @decisions);

sub line { print {$output} $_[0], "\n" or die "cannot write the values: $!" }

sub utf8_of {
    my ($text) = @_;
    utf8::encode($text);
    return $text;
}

sub write_value {
    my ($value, $shape) = @_;
    return line('n') unless defined $value;
    return $shape->($value) || line('u ' . utf8_of(KSTest::Assert::show($value, 'any')));
}

# Writes what `$read` returns, or else the error that the parser raised.
sub write_attempt {
    my ($read, $source, $shape) = @_;
    my ($value, $error) = KSTest::Assert::attempt($read, $source);
    return write_value($value, $shape) unless $error;
    my ($known) = grep { KSTest::Assert::is_expected($error, $_->{pattern}) } @$errors or die $error->{raised};
    return line("! $known->{name} " . utf8_of(join ' ', split ' ', $error->{text}));
}

sub is_number { !ref $_[0] && KSTest::Assert::has_number($_[0]) }
sub is_text   { !ref $_[0] && KSTest::Assert::has_text($_[0]) }

# Arithmetic may leave a whole number as a float, which Perl prints as 1e+15.
sub write_int {
    my ($value) = @_;
    return 0 unless is_number($value) && $value == int $value;
    return line(abs($value) < KSTest::Assert::EXACT_IN_A_FLOAT ? sprintf('i %d', $value) : "i $value");
}

sub kw_int    { \&write_int }
sub kw_enum   { \&write_int }
sub kw_float  { sub { is_number($_[0]) && line(lc sprintf('f %.17g', $_[0])) } }
sub kw_bool   { sub { $_[0] =~ /\A[01]?\z/ && line($_[0] ? 'b 1' : 'b 0') } }
sub kw_string { sub { is_text($_[0]) && line('s ' . unpack('H*', utf8_of($_[0]))) } }

# Decoded text has the UTF-8 flag, and bytes do not.
sub kw_bytes { sub { is_text($_[0]) && !utf8::is_utf8($_[0]) && line('x ' . unpack('H*', $_[0])) } }

sub kw_array {
    my ($shape) = @_;
    return sub {
        my ($items) = @_;
        return 0 unless ref $items eq 'ARRAY';
        line('[ ' . @$items);
        write_value($_, $shape) for @$items;
        return line(']');
    };
}

sub kw_object {
    my ($index) = @_;
    return sub {
        my ($object) = @_;
        return 0 unless ref $object eq $types->[$index]{class};
        line("{ $index");
        for my $member (@{ $types->[$index]{members} }) {
            $member->($object);
        }
        return line('}');
    };
}

sub kw_one_of {
    my @shapes = @_;
    return sub {
        for my $shape (@shapes) {
            return 1 if $shape->($_[0]);
        }
        return 0;
    };
}

# Each of these makes a function that writes one member of an object.
sub kw_field {
    my ($read, $shape) = @_;
    return sub { write_value(scalar $read->($_[0]), $shape) };
}

sub kw_instance {
    my ($read, $shape) = @_;
    return sub { write_attempt($read, $_[0], $shape) };
}

sub kw_recursive {
    my ($read, $shape) = @_;
    return sub { shift(@decisions) ? write_attempt($read, $_[0], $shape) : line('?') };
}

sub walk_all {
    (my $list_path, $types, $errors, my $parse) = @_;
    open(my $list, '<:raw', $list_path) or die "cannot open $list_path: $!";
    chomp(my @entries = <$list>);
    close($list);
    for my $entry (@entries) {
        my ($data_path, $output_path, $follow) = split /\t/, $entry, 3;
        @decisions = split //, $follow;
        open($output, '>:raw', $output_path) or die "cannot create $output_path: $!";
        # Generated objects refer to their parents, so they are never freed, and the file must be closed here.
        open(my $data, '<:raw', $data_path) or die "cannot open $data_path: $!";
        my $is_whole = eval { write_attempt($parse, IO::KaitaiStruct::Stream->new($data), kw_object(0)); line('end') };
        my $error = $@;
        close($data);
        close($output) or die "cannot write $output_path: $!";
        die $error unless $is_whole;
    }
}

1;
