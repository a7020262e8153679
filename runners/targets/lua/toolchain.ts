/** Finds Lua, LuaUnit and the runtime, and starts the driver. */
import type { Host } from '../../host/host.js';
import { findTool, requireRuntimeFolder, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import { runtimeEntry } from '../../codegen/interpreted-runtime.js';
import { isOlder, withoutBuild } from '../../codegen/interpreted.js';

export const ASSETS = 'runners/targets/lua/assets';
export const DRIVER = 'support/driver.lua';
export const DEBIAN_PACKAGES = ['lua5.3', 'lua-unit'];

const OLDEST_LUAUNIT = '3.3';

export async function detect(host: Host): Promise<Detected> {
  const { flags } = host.environment;
  const names = ['lua5.3', 'lua', 'lua5.4'];
  const lua = await findTool(host, { role: 'lua', names, versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  const version = lua.version.replace(/\s+Copyright.*/, '');
  if (/^Lua(JIT| 5\.[0-2])\b/.test(version)) {
    throw new UnavailableError(`Kaitai's output needs Lua 5.3 or later, and this is ${version}`, ['lua5.3']);
  }
  const luaunit = await host.probe({ program: lua.path, args: [...flags, '-e', 'print(require("luaunit").VERSION)'] });
  if (!luaunit.ok || isOlder(luaunit.stdout, OLDEST_LUAUNIT)) {
    // Debian's package works only with Debian's own Lua.
    const remedy = lua.path.startsWith('/usr/bin/') ? ['lua-unit'] : 'Install it with: luarocks install luaunit';
    throw new UnavailableError(`LuaUnit ${OLDEST_LUAUNIT} or later was not found by ${version}`, remedy);
  }
  runtimeEntry(requireRuntimeFolder(host, 'lua'), 'kaitaistruct.lua');
  const command = { program: lua.path, args: [...flags, DRIVER] };
  return {
    // This runtime does not state its version.
    versions: { lua: version, luaunit: luaunit.stdout.trim(), runtime: 'unknown (folder)' },
    open: () => Promise.resolve(withoutBuild(command, { outOfMemory: /not enough memory/ })),
  };
}
