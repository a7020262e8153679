/** Finds the C++ compiler, its libraries and the memory checker. */
import type { Host } from '../../host/host.js';
import { findLauncher, findTool, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import type { Kit } from './kit.js';
import type { Standard } from './layout.js';
import { chooseMemoryCheck, confirmValgrind } from './memory-check.js';
import { findHeaders, probeLibraries } from './probe.js';

const BUNDLED_NOTE =
  "The C++ runtime is kstest's bundled one, not the Kaitai Project's. To test that, use --runtime cpp_stl=DIR.";

function notesOf({ host, memoryCheck, libraries }: Kit): string[] {
  return [
    ...(host.environment.runtime === undefined ? [BUNDLED_NOTE] : []),
    ...(memoryCheck.kind === 'off' ? [`Memory was not checked: ${memoryCheck.cause}.`] : []),
    ...[libraries.withoutZlib, libraries.withoutConverters].flatMap((cause) =>
      cause === undefined ? [] : [`The tests that need a missing library are skipped: ${cause}`],
    ),
  ];
}

async function findKit(host: Host, standard: Standard): Promise<Kit> {
  findLauncher(host);
  const [memoryCheck, cxx] = await Promise.all([
    chooseMemoryCheck(host),
    findTool(host, { role: 'cxx', names: ['g++', 'clang++', 'c++'], versionArgs: ['--version'], remedy: ['g++'] }),
  ]);
  const setup = { host, standard, cxx, memoryCheck };
  const [headers, { libraries, program }] = await Promise.all([findHeaders(setup), probeLibraries(setup)]);
  const boost = headers.get('boost');
  if (!boost) throw new UnavailableError('Boost.Test was not found', ['libboost-test-dev']);
  if (!headers.has('zlib')) throw new UnavailableError('zlib was not found', ['zlib1g-dev']);
  return {
    ...setup,
    libraries,
    boostVersion: `${Math.floor(boost / 100_000)}.${Math.floor(boost / 100) % 1000}.${boost % 100}`,
    memoryCheck:
      memoryCheck.kind === 'valgrind'
        ? await confirmValgrind(host, memoryCheck.tool, headers.has('memcheck'), program)
        : memoryCheck,
  };
}

export async function detect(host: Host, standard: Standard): Promise<Detected> {
  const kit = await findKit(host, standard);
  const { cxx, memoryCheck } = kit;
  return {
    versions: {
      cxx: cxx.version,
      boost: kit.boostVersion,
      runtime: host.environment.runtime === undefined ? 'bundled with kstest' : 'folder',
      ...(memoryCheck.kind === 'valgrind' && { valgrind: memoryCheck.tool.version }),
      ...(memoryCheck.kind === 'sanitizers' && { sanitizers: 'address, undefined' }),
    },
    fingerprint: [cxx.output, JSON.stringify(kit.libraries)],
    notes: notesOf(kit),
    open: async () => (await import('./build.js')).openToolchain(kit),
  };
}
