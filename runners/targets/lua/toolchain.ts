/** Finds Lua, LuaUnit and the runtime, and starts the driver. */
import type { Host } from '../../host/host.js';
import { findTool, requireRuntimeFolder, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import { runtimeEntry, withoutBuild } from '../../codegen/interpreted.js';

export const ASSETS = 'runners/targets/lua/assets';
export const DRIVER = 'support/driver.lua';
export const DEBIAN_PACKAGES = ['lua5.3', 'lua-unit'];

export async function detect(host: Host): Promise<Detected> {
  const { flags } = host.environment;
  const names = ['lua5.3', 'lua', 'lua5.4'];
  const lua = await findTool(host, { role: 'lua', names, versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  const version = lua.version.replace(/\s+Copyright.*/, '');
  if (/^Lua(JIT| 5\.[0-2])\b/.test(version)) {
    throw new UnavailableError(`Kaitai's output needs Lua 5.3 or later, and this is ${version}`, DEBIAN_PACKAGES);
  }
  const luaunit = await host.probe({ program: lua.path, args: [...flags, '-e', 'print(require("luaunit").VERSION)'] });
  if (!luaunit.ok) throw new UnavailableError(`LuaUnit was not found by ${version}`, DEBIAN_PACKAGES);
  runtimeEntry(requireRuntimeFolder(host, 'lua'), 'kaitaistruct.lua');
  const command = { program: lua.path, args: [...flags, DRIVER] };
  return {
    // This runtime does not state its version.
    versions: { lua: version, luaunit: luaunit.stdout.trim(), runtime: 'unknown (folder)' },
    open: () => Promise.resolve(withoutBuild(command, { outOfMemory: /not enough memory/ })),
  };
}
