# A stand-in for Kaitai's Perl runtime. It has what the formats of kstest's own tests call, and no more.
package IO::KaitaiStruct;

use strict;
use warnings;

our $VERSION = 0.011_000;

package IO::KaitaiStruct::Struct;

sub new     { bless { _io => $_[1] }, $_[0] }
sub _io     { $_[0]{_io} }
sub _parent { $_[0]{_parent} }
sub _root   { $_[0]{_root} }

package IO::KaitaiStruct::Stream;

# Takes an open file, or the bytes themselves.
sub new {
    my ($class, $source) = @_;
    my $data = ref $source ? do { local $/; readline $source } : $source;
    return bless { data => $data // '', pos => 0, bits => '' }, $class;
}

sub size          { length $_[0]{data} }
sub pos           { $_[0]{pos} }
sub is_eof        { $_[0]{bits} eq '' && $_[0]{pos} >= $_[0]->size }
sub seek          { @{ $_[0] }{qw(pos bits)} = ($_[1], '') }
sub align_to_byte { $_[0]{bits} = '' }

sub read_bytes {
    my ($self, $count) = @_;
    my $left = $self->size > $self->{pos} ? $self->size - $self->{pos} : 0;
    die "Requested $count bytes, but only $left bytes available" if $count > $left;
    $self->seek($self->{pos} + $count);
    return substr($self->{data}, $self->{pos} - $count, $count);
}

sub read_bytes_full { $_[0]->read_bytes($_[0]->size - $_[0]{pos}) }

sub read_bytes_term {
    my ($self, $terminator, $include, $consume, $required) = @_;
    my $found = index($self->{data}, chr $terminator, $self->{pos});
    die 'End of stream reached before the terminator' if $found < 0 && $required;
    return $self->read_bytes_full if $found < 0;
    my $bytes = $self->read_bytes($found - $self->{pos} + $include);
    $self->seek($found + $consume);
    return $bytes;
}

sub read_u1 { ord $_[0]->read_bytes(1) }
sub read_s1 { unpack 'c', $_[0]->read_bytes(1) }

my %TEMPLATES = (u2 => 'S', u4 => 'L', u8 => 'Q', s2 => 's', s4 => 'l', s8 => 'q', f4 => 'f', f8 => 'd');
for my $name (keys %TEMPLATES) {
    no strict 'refs';
    *{"read_${name}le"} = sub { unpack "$TEMPLATES{$name}<", $_[0]->read_bytes(substr $name, 1) };
    *{"read_${name}be"} = sub { unpack "$TEMPLATES{$name}>", $_[0]->read_bytes(substr $name, 1) };
}

sub take_bits {
    my ($self, $count, $template) = @_;
    my $bits = $self->{bits};
    $bits .= unpack $template, $self->read_bytes(1) while length($bits) < $count;
    $self->{bits} = substr($bits, $count);
    return substr($bits, 0, $count);
}

sub from_bits        { unpack 'Q>', pack 'B64', sprintf '%064s', $_[0] }
sub read_bits_int_be { from_bits($_[0]->take_bits($_[1], 'B8')) }
sub read_bits_int_le { from_bits(scalar reverse $_[0]->take_bits($_[1], 'b8')) }

sub bytes_terminate {
    my ($bytes, $terminator, $include) = @_;
    my $found = index($bytes, chr $terminator);
    return $found < 0 ? $bytes : substr($bytes, 0, $found + $include);
}

sub bytes_strip_right {
    my ($bytes, $padding) = @_;
    chop $bytes while length($bytes) && ord(substr $bytes, -1) == $padding;
    return $bytes;
}

sub process_xor_one { $_[0] ^ chr($_[1]) x length $_[0] }

1;
