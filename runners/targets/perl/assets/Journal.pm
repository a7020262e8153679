# Follows one spec's Test::More events, and notes its verdict in KSTEST_JOURNAL. The driver calls it in a fork, or
# starts `perl -MKSTest::Journal=IDENTIFIER SPEC`, where the verdict is noted when the program ends.
package KSTest::Journal;

use strict;
use warnings;

# A format may share its name with a module of Perl's, so these are loaded with the formats taken off @INC.
BEGIN {
    local @INC = grep { $_ ne 'formats' && $_ ne 'native' } @INC;
    require Test2::API;
    Test2::API::test2_start_preload();
    require $_ for qw(
        JSON/PP.pm POSIX.pm Time/HiRes.pm Test/More.pm Test/Builder/Formatter.pm KSTest/Assert.pm KSTest/Op.pm
    );
}

my $json = JSON::PP->new->ascii;
open(my $journal, '+>>:raw', $ENV{KSTEST_JOURNAL}) or die "cannot open the journal: $!";

my ($identifier, $pid, $started, $hub, $skips, $last_error, @diagnostics);

sub line_of { $json->encode({@_}) . "\n" }
sub note    { syswrite($journal, line_of(@_)) or die "cannot write the journal: $!" }
sub size    { -s $journal }

sub has_ended {
    my ($spec, $offset) = @_;
    sysseek($journal, $offset, 0);
    sysread($journal, my $written, size() - $offset);
    return index($written, line_of(end => $spec)) >= 0;
}

# Exits at once, or Test::More would turn its failures into an exit status.
sub finish {
    note(@_, elapsed => Time::HiRes::time() - $started);
    note(end => $identifier);
    POSIX::_exit(0);
}

sub on_event {
    my (undef, $event) = @_;
    my $facets = $event->facet_data;
    finish(status => 'skipped', message => $facets->{plan}{details}) if $facets->{plan}{skip};
    finish(status => 'failed', message => "bailed out: $facets->{control}{details}") if $facets->{control}{halt};
    $skips++ if $event->isa('Test2::Event::Skip');
    push @diagnostics, map { $_->{details} } grep { $_->{debug} } @{ $facets->{info} // [] };
}

sub follow {
    ($identifier, $pid, $started) = (shift, $$, Time::HiRes::time());
    $| = 1;
    Test2::API::test2_stop_preload();
    Test::Builder->new;
    $hub = Test2::API::test2_stack()->top;
    $hub->listen(\&on_event);
}

# The journal's fields for a module that hand-written code asked for, and that is not installed.
sub missing_library {
    my ($error) = @_;
    my ($name) = $error =~ /^Can't locate (\S+)\.pm in \@INC/m;
    ($name) = $error =~ /^Base class package "([\w:]+)" is empty/m unless $name;
    my ($folder) = $error =~ m{ at (?:\./)?(native|formats|spec)/};
    return () unless $name && $folder && $folder eq 'native';
    $name =~ s{/}{::}g;
    my $package = 'lib' . lc($name =~ s/::/-/gr) . '-perl';
    return (missing => $name, remedy => "Install it with: cpan $name, or on Debian usually: apt-get install $package");
}

# The journal's fields for the spec's verdict. Takes the error that the spec died of, if it did.
sub outcome {
    my ($error) = @_;
    my @missing = missing_library(join("\n", $error, @diagnostics));
    return (status => 'spec_build_failed', message => $error || join("\n", @diagnostics), @missing) if @missing;
    return (status => 'failed', reason => 'assertion', message => join("\n", @diagnostics, $error || ())) if $hub->failed;
    if ($error =~ /compilation (?:aborted|errors)|^syntax error at |requires explicit package name/m) {
        return (status => $error =~ m{ at formats/} ? 'format_build_failed' : 'spec_build_failed', message => $error);
    }
    return (status => 'failed', message => $error) if $error;
    my ($plan, $count) = ($hub->plan, $hub->count);
    return (status => 'failed', reason => 'not_run', message => 'the spec ran no test') unless $count;
    return (status => 'failed', message => 'the spec ended with no plan and no `done_testing`') unless $plan;
    return (status => 'failed', message => "the spec planned $plan tests, and ran $count") unless $plan eq $count || $plan eq 'NO PLAN';
    return $skips && $skips == $count ? (status => 'skipped', message => 'the spec skipped all its tests') : (status => 'passed');
}

sub import {
    my (undef, $spec) = @_;
    return unless defined $spec;
    follow($spec);
    $SIG{__DIE__} = sub { $last_error = "$_[0]" unless $^S };
}

# If the spec itself called `exit` with a failing status, the driver reports that.
END {
    finish(outcome($? ? $last_error : '')) if $pid && $pid == $$ && (!$? || $last_error);
}

1;
