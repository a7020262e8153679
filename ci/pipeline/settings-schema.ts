/** `kstest.yaml`: the one definition that validates it and gives its JSON Schema. */
import * as z from 'zod';

export const SETTINGS_VERSION = 1;

/** YAML reads `21` as a number, and a version or a variable is often written so. */
const text = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const textMap = z.record(z.string(), text);
const path = z.string().min(1);

const job = z.strictObject({
  tools: textMap.optional().describe('Programs by role, in place of those on the PATH.'),
  flags: z.array(text).optional().describe("Flags for the language's compiler, or its interpreter."),
  env: textMap.optional().describe('Variables for each process of the job.'),
  options: textMap.optional().describe('Choices that the target defines, such as `stream`.'),
  runtime: path.optional().describe('A folder with the Kaitai runtime.'),
  compiler: path.optional().describe('The compiler for this job, in place of the top-level `compiler`.'),
  launcher: z
    .array(text)
    .min(1)
    .optional()
    .describe('A command to put in front of the test program: an emulator, say.'),
  command: z.array(text).min(1).optional().describe('For a target of your own: the program and its arguments.'),
  reports: path.optional().describe('The file or folder where `command` leaves its reports.'),
  tests: z.array(z.string()).optional().describe('Globs of the tests that `command` must report. Default: all.'),
  runner: z.string().optional().describe('For CI: the runner label.'),
  container: z.string().optional().describe('For CI: the container image.'),
  toolchain: text.optional().describe('For CI: the version of the toolchain to set up.'),
  shards: z.int().min(1).optional().describe('For CI: how many machines share the job.'),
});

export const settingsSchema = z.strictObject({
  version: z
    .int()
    .min(1)
    .max(SETTINGS_VERSION, 'a newer kstest wrote this file. Upgrade kstest')
    .optional()
    .describe('The version of this file format.'),
  targets: z.array(z.string()).min(1).optional().describe('The jobs to run. Default: each one that can run here.'),
  'import-paths': z.array(path).optional().describe('Folders for imports that start with `/`.'),
  compiler: path.optional().describe('`embedded`, `jvm`, a published version such as `0.10.0` or `next`, or a path.'),
  timeout: z.number().positive().optional().describe('Seconds for one test.'),
  'memory-limit': z.int().positive().optional().describe('MiB for one test process.'),
  runtimes: z.record(z.string(), path).optional().describe('Runtime folders by language.'),
  jobs: z.record(z.string(), job.nullable()).optional().describe('By name: `TARGET` or `TARGET@ENVIRONMENT`.'),
});

export type SettingsFile = z.output<typeof settingsSchema>;
export type JobSettings = z.output<typeof job>;
