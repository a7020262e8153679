/**
 * Vitest runs this before each test file. CI hosts set variables that change what kstest prints, and where: `CI` turns
 * colours on, and GitHub's name its step summary and outputs. A test that needs one of them sets it itself.
 */
for (const name of Object.keys(process.env)) {
  if (name.startsWith('GITHUB_') || name === 'CI' || name === 'FORCE_COLOR') Reflect.deleteProperty(process.env, name);
}
process.env.NO_COLOR = '1';
