// Bundles the dashboard's page into dist/, so that the installed package needs no bundler.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { tsImport } from 'tsx/esm/api';

const { BUILT_SCRIPT, bundlePage } = await tsImport('../dashboard/page-script.ts', import.meta.url);
mkdirSync(dirname(BUILT_SCRIPT), { recursive: true });
writeFileSync(BUILT_SCRIPT, bundlePage());
