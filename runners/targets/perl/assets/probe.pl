# Prints Perl's version, the size of its integers, and the folder of each module that the arguments name.
# It loads none of them, to be quick.
printf "perl: %vd\n", $^V;
printf "integer bits: %d\n", 8 * length pack('j', 0);
for my $module (@ARGV) {
    my ($folder) = grep { -f "$_/$module" } @INC;
    print "$module: $folder\n" if defined $folder;
}
