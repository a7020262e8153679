/** The shape of a `.kst`. It validates each file, and the JSON Schema for editors is made from it. */
import * as z from 'zod';

/** The keys of `messages`. */
const LANGUAGES = [
  'construct',
  'cpp_stl',
  'csharp',
  'go',
  'java',
  'javascript',
  'lua',
  'nim',
  'perl',
  'php',
  'python',
  'ruby',
  'rust',
] as const;

// kstest reads every scalar as the text that was written. The other types are what an editor's YAML makes of it.
const text = z.union([z.string(), z.number(), z.boolean()]);
const expression = z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(z.unknown())]);
const notEmpty = 'is empty. Fill it in, or leave it out.';

const data = z
  .union([
    z.string(),
    z.strictObject({
      hex: text.optional().describe('Pairs of hex digits, with any white space between them.'),
      base64: text.optional().describe('The bytes in Base64.'),
      text: text.optional().describe('Text, whose UTF-8 bytes are the input.'),
    }),
  ])
  .describe(
    'The input: the path of a file, a glob that makes a test of each file, or one of `hex`, `base64` and `text`.',
  );

const exception = z.union([
  z.string(),
  z.strictObject({
    type: z.string().describe('Such as `EndOfStreamError` or `ValidationNotEqualError<u1>`.'),
    message: text.optional().describe('The exact message, checked on Python only.'),
    messages: z
      .strictObject(Object.fromEntries(LANGUAGES.map((language) => [language, text.optional()])))
      .optional()
      .describe('The exact message, by language.'),
  }),
]);

const assertion = z.strictObject({
  actual: expression.describe('A Kaitai expression on the root object.'),
  expected: expression
    .optional()
    .describe('A Kaitai expression that `actual` must equal, or `null` for an absent field.'),
  exception: exception.optional().describe('The error that evaluating `actual` must raise.'),
});

const testKeys = {
  data: data.optional(),
  params: z.array(expression).optional().describe('The arguments of the top-level type, as constant expressions.'),
  imports: z
    .array(z.string())
    .optional()
    .describe('The ids of other formats whose types or enums the expressions name.'),
  asserts: z.array(assertion).min(1, notEmpty).optional().describe('Run in order; the first that fails ends the test.'),
  matches: z
    .string()
    .optional()
    .describe(
      'What every value must equal: `reference`, or the path of a snapshot. With a glob in `data`, a `*` in the path stands for the name of each file.',
    ),
  exception: exception
    .optional()
    .describe('In place of `asserts` and `matches`: the error with which parsing must fail.'),
  roundtrip: z.boolean().optional().describe('`false` leaves the test out of the targets that write.'),
};

const testCase = z.strictObject({ name: text.describe('Unique in the file.'), ...testKeys });

export const kstSchema = z
  .strictObject({
    id: z.string().describe('The `meta/id` of the format under test.'),
    ...testKeys,
    cases: z
      .array(testCase)
      .min(1, notEmpty)
      .optional()
      .describe(
        'Several tests of the format. Each takes `data`, `params`, `imports` and `roundtrip` from above unless it has its own.',
      ),
  })
  .meta({ title: 'Kaitai Struct test (.kst)' });

export type KstDocument = z.output<typeof kstSchema>;
export type KstTestKeys = Omit<z.output<typeof testCase>, 'name'>;
export type KstException = z.output<typeof exception>;
export type KstData = z.output<typeof data>;
