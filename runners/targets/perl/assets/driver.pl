# Runs the specs of KSTEST_LIST, and notes each in KSTEST_JOURNAL. The arguments are Perl's own options.
#
# A package that one spec loaded would hide a `use` that another format lacks, and a failed load leaves half a
# package behind. So each spec runs in a fork of this process, which has loaded Test::More and no format.
use strict;
use warnings;
use KSTest::Journal;

# On Windows a fork is only a thread. A hand-written spec may need the `CHECK` phase, as Test::Class does, and only a
# main program has one.
sub can_fork {
    my ($path) = @_;
    return $^O ne 'MSWin32' && !$ENV{KSTEST_NO_FORK} && $path =~ m{\Aspec/};
}

# Loading the runtime and Encode takes longer than a spec does, so this process loads them for its forks. That could hide
# a missing `use`, so it leaves out a module that some format names without loading it.
sub preload {
    opendir(my $folder, 'formats') or return;
    my @sources = map { local (@ARGV, $/) = "formats/$_"; scalar <> } grep { /\.pm\z/ } readdir $folder;
    for my $module (qw(IO::KaitaiStruct Encode)) {
        my $file = ($module =~ s{::}{/}gr) . '.pm';
        my $is_replaced = -e "formats/$file" || -e "native/$file";
        require $file unless $is_replaced || grep { defined && /\b${module}::/ && !/^use $module\b/m } @sources;
    }
}

sub run_child {
    my ($identifier, $path) = @_;
    return system { $^X } $^X, @ARGV, "-MKSTest::Journal=$identifier", $path unless can_fork($path);
    my $child = fork // die "cannot fork: $!";
    unless ($child) {
        KSTest::Journal::follow($identifier);
        do "./$path";
        KSTest::Journal::finish(KSTest::Journal::outcome("$@"));
    }
    waitpid($child, 0);
    return $?;
}

open(my $list, '<:raw', $ENV{KSTEST_LIST}) or die "cannot open the list: $!";
chomp(my @lines = <$list>);
close($list);
preload() if grep { can_fork((split /\t/)[1]) } @lines;

for my $line (@lines) {
    my ($identifier, $path) = split /\t/, $line, 2;
    KSTest::Journal::note(start => $identifier);
    my $offset = KSTest::Journal::size();
    my $ending = run_child($identifier, $path);
    next if KSTest::Journal::has_ended($identifier, $offset);

    # kstest blames the spec that was running when this process died.
    my ($signal, $status) = ($ending & 127, $ending >> 8);
    warn "the spec's process ended early, with " . ($signal ? "signal $signal" : "exit status $status") . "\n";
    POSIX::_exit($signal ? 128 + $signal : $status || 1);
}
POSIX::_exit(0);
