/** Decides how a job checks memory: with Valgrind, with the sanitizers, or not at all. */
import { digest } from '../../../support/digest.js';
import { InputError } from '../../../support/errors.js';
import type { Environment, Host } from '../../host/host.js';
import { findOptionalTool, UnavailableError, type Tool } from '../../host/tools.js';
import type { MemoryCheck } from './kit.js';

const CHOICES = ['valgrind', 'sanitizers', 'off'];
const SETTINGS = { file: 'kstest.yaml' };

function checkOptions({ options: { valgrind = 'on', memcheck } }: Environment): void {
  if (valgrind !== 'on' && valgrind !== 'off') {
    throw new InputError(`\`options.valgrind\` must be \`on\` or \`off\`, not \`${valgrind}\`.`, SETTINGS);
  }
  if (memcheck !== undefined && !CHOICES.includes(memcheck)) {
    const message = `\`options.memcheck\` must be \`valgrind\`, \`sanitizers\` or \`off\`, not \`${memcheck}\`.`;
    throw new InputError(message, SETTINGS);
  }
  if (memcheck === 'valgrind' && valgrind === 'off') {
    throw new InputError('`options.memcheck` asks for Valgrind, but `options.valgrind` is off. Remove one.', SETTINGS);
  }
}

/** A job that asks for Valgrind by name cannot run without it. Any other job goes on, and says so in its notes. */
function withoutValgrind({ options }: Environment, cause: string, remedy: string[] | string): MemoryCheck {
  const error = new UnavailableError(cause, remedy);
  if (options.memcheck === 'valgrind') throw error;
  return { kind: 'off', cause: error.message.replace(/\.$/, '') };
}

export async function chooseMemoryCheck(host: Host): Promise<MemoryCheck> {
  const { environment } = host;
  const { valgrind, memcheck } = environment.options;
  checkOptions(environment);
  if (memcheck === 'sanitizers') return { kind: 'sanitizers' };
  if (memcheck === 'off' || valgrind === 'off') {
    return { kind: 'off', cause: `\`options.${memcheck === 'off' ? 'memcheck' : 'valgrind'}\` is off` };
  }
  if (environment.launcher) {
    return withoutValgrind(environment, 'Valgrind cannot run behind a `launcher`', 'Use a job without one.');
  }
  const tool = await findOptionalTool(host, {
    role: 'valgrind',
    names: ['valgrind'],
    versionArgs: ['--version'],
    remedy: [],
  });
  return tool ? { kind: 'valgrind', tool } : withoutValgrind(environment, 'Valgrind was not found', ['valgrind']);
}

/** Keeps Valgrind only if the test driver can include its header, and it can run what the job's compiler builds. */
export async function confirmValgrind(
  host: Host,
  tool: Tool,
  hasHeader: boolean,
  program: string,
): Promise<MemoryCheck> {
  const { environment, cache } = host;
  if (!hasHeader) {
    return withoutValgrind(
      environment,
      'Valgrind is installed, but the compiler does not find its header, valgrind/memcheck.h',
      "Add the header's include folder to the job's `flags`, or install Valgrind's development package.",
    );
  }
  // Starting Valgrind takes half a second, and it is flags such as -m32 or -fsanitize that can keep it from working.
  const key = digest('valgrind runs', tool.output, program);
  if (environment.flags.length === 0 || cache.read(key)) return { kind: 'valgrind', tool };
  const { ok, output } = await host.probe({
    program: tool.path,
    args: ['--command-line-only=yes', '--quiet', program],
  });
  if (ok) {
    cache.write(key, true);
    return { kind: 'valgrind', tool };
  }
  const remedy = output.includes('ld-linux.so.2')
    ? 'Install what it needs with: dpkg --add-architecture i386 && apt-get update && apt-get install libc6-dbg:i386'
    : `It printed: ${output.trim().split('\n')[0]}`;
  return withoutValgrind(environment, 'Valgrind cannot run a program that is built with these `flags`', remedy);
}
