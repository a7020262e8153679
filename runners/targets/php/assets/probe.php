<?php
// Prints, as JSON, what a run would find: PHP's own abilities, PHPUnit, and each installed copy of the runtime.
// The arguments are the oldest PHPUnit that will do, the runtime's package, the file that loads PHPUnit if the user
// named one, and Composer's vendor folders.
[, $oldestPhpunit, $runtimePackage, $loader] = $argv;
$vendors = array_slice($argv, 4);

function composerVersion(string $vendor, string $package): ?string
{
    $file = "$vendor/composer/installed.json";
    $installed = is_file($file) ? json_decode(file_get_contents($file), true) : [];
    $versions = array_column($installed['packages'] ?? $installed ?? [], 'version', 'name');
    return isset($versions[$package]) ? ltrim($versions[$package], 'v') : null;
}

$runtimes = [];
foreach ($vendors as $vendor) {
    if ($release = composerVersion($vendor, $runtimePackage)) {
        $runtimes[] = ['release' => $release, 'library' => "$vendor/$runtimePackage/lib"];
    }
    if (!$loader && version_compare(composerVersion($vendor, 'phpunit/phpunit') ?? '0', $oldestPhpunit, '>=')) {
        $loader = "$vendor/autoload.php";
    }
}

// Debian puts PHPUnit on the include path.
$loader = stream_resolve_include_path($loader ?: 'PHPUnit/Autoload.php');
if ($loader) {
    require $loader;
}
$phpunit = class_exists(PHPUnit\Runner\Version::class) ? ['version' => PHPUnit\Runner\Version::id(), 'loader' => $loader] : null;

$abilities = ['integerBits' => PHP_INT_SIZE * 8, 'extensions' => get_loaded_extensions()];
echo "\n", json_encode($abilities + ['phpunit' => $phpunit, 'runtimes' => $runtimes]), "\n";
