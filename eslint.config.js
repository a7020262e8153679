import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const nodeGlobals = Object.fromEntries(
  ['Buffer', 'TextDecoder', 'URL', 'console', 'process', 'setImmediate', '__dirname'].map((name) => [name, 'readonly']),
);

export default tseslint.config(
  { ignores: ['dist', 'test_out'] },
  js.configs.recommended,
  ...tseslint.configs.strict,
  { rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', 'test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.test.ts', 'test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['**/*.js', '**/*.cjs'], languageOptions: { globals: nodeGlobals } },
  { files: ['**/native/javascript/test_*.js'], languageOptions: { globals: { describe: 'readonly', it: 'readonly' } } },
  {
    // Kaitai's JavaScript output is UMD, so the code that runs beside it is CommonJS.
    files: ['**/assets/**/*.js', '**/*.cjs', '**/native/javascript/**/*.js'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
