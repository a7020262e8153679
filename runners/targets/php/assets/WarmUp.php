<?php
namespace KSTest;

/** The driver runs this first, to have PHPUnit load what every spec needs. */
final class WarmUp extends TestCase
{
    public function testRuns(): void
    {
        self::assertValue('warm-up', 'int', 1, 1);
    }
}
