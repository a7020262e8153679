/** The shape of a `.kst`. It validates each file, and the JSON Schema for editors is made from it. */
import * as z from 'zod';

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

// The return type is left to zod, since the types below are derived from it.
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type
function define(languages: readonly string[] | undefined) {
  const messages: z.ZodType<Record<string, z.output<typeof text> | undefined>> = languages
    ? z.strictObject(Object.fromEntries(languages.map((language) => [language, text.optional()])))
    : z.record(z.string(), text);

  const exception = z.union([
    z.string(),
    z.strictObject({
      type: z.string().describe('Such as `EndOfStreamError` or `ValidationNotEqualError<u1>`.'),
      message: text.optional().describe('The exact message, checked on Python only.'),
      messages: messages.optional().describe('The exact message, by language.'),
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
    asserts: z
      .array(assertion)
      .min(1, notEmpty)
      .optional()
      .describe('Run in order; the first that fails ends the test.'),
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

  return z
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
}

const schemas = new Map<string | undefined, ReturnType<typeof define>>();

/** `languages` are the keys that `messages` may have. Without them, any key is accepted. */
export function kstSchemaFor(languages?: readonly string[]): ReturnType<typeof define> {
  const schema = schemas.get(languages?.join()) ?? define(languages);
  schemas.set(languages?.join(), schema);
  return schema;
}

export type KstDocument = z.output<ReturnType<typeof define>>;
export type KstTestKeys = Omit<KstDocument, 'id' | 'cases'>;
export type KstException = NonNullable<KstDocument['exception']>;
export type KstData = z.output<typeof data>;
