/** kstest's own reading of Kaitai's public suite, held against that suite's expected values and against the compiler. */
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, it, type TestContext } from 'vitest';
import { ExpressionError } from '../kst/expression/ast.js';
import { checkExpression } from '../kst/expression/checker.js';
import { evaluate, type FieldValues } from '../kst/expression/evaluator.js';
import { printValue } from '../kst/expression/printer.js';
import { closureOf } from '../kst/suite/formats.js';
import { typesWithin } from '../kst/ksy/declarations.js';
import { Model } from '../kst/ksy/model.js';
import { suspectIn } from '../kst/ksy/suspect.js';
import type { KsType, Suite, Test, Value } from '../kst/plan.js';
import { loadSuite } from '../kst/suite/suite.js';
import { needShared } from './prerequisites.js';

let loaded: Suite | undefined;
const suiteFor = (context: TestContext) => (loaded ??= loadSuite(needShared(context, 'kaitai-suite')));

it('loads each test as a valid one', (context) => {
  const suite = suiteFor(context);
  expect(suite.layout).toBe('upstream');
  expect(suite.tests).toHaveLength(317);
  expect(suite.tests.filter((test) => test.kind === 'invalid' || test.untyped)).toEqual([]);
  expect([...suite.formats.values()].filter(({ own, problem }) => own && !problem)).toHaveLength(331);
  expect(suite.compilerErrorCases).toHaveLength(153);
});

it('finds no fault in any expression of its formats', (context) => {
  const model = new Model(suiteFor(context).formats);
  expect([...model.formats.keys()].flatMap((id) => suspectIn(model, id) ?? [])).toEqual([]);
});

/** Value instances are computed. A parsed field has the value that the test itself asserts. */
function fieldsOf(test: Test, model: Model): FieldValues {
  const values: FieldValues = ({ field, object, type }) => {
    const member = model.memberOf(field);
    if (!member || object.kind !== 'root') return undefined;
    if (member.role === 'value-instance') {
      const value = evaluate(
        checkExpression(model.expressionOf(member, 'value'), { model, type: member.owner }),
        values,
      );
      return type.kind === 'enum' && value.kind === 'int' ? { ...value, kind: 'enum', path: type.path } : value;
    }
    const check = test.checks.find(({ text }) => text === field.name);
    return check?.kind === 'equal' ? evaluate(check.expected) : undefined;
  };
  return values;
}

function agree(left: Value, right: Value): boolean {
  if (left.kind === 'float' && right.kind === 'float') return Math.abs(left.value - right.value) <= 1e-6;
  if (left.kind === 'enum' && right.kind === 'enum') return left.value === right.value;
  return printValue(left) === printValue(right);
}

it('computes the value instances of the expr_* formats as their tests expect', (context) => {
  const suite = suiteFor(context);
  const model = new Model(suite.formats);
  const outcomes = suite.tests.flatMap((test) => {
    if (test.kind !== 'test' || !test.format.startsWith('expr_')) return [];
    return test.checks.flatMap((check) => {
      if (check.kind !== 'equal' || check.actual.kind !== 'field' || check.actual.field.role !== 'value-instance')
        return [];
      try {
        const agrees = agree(evaluate(check.actual, fieldsOf(test, model)), evaluate(check.expected));
        return [{ where: `${test.file}:${check.line}`, agrees }];
      } catch (error) {
        if (error instanceof ExpressionError && /is not known/.test(error.message)) return [];
        throw error;
      }
    });
  });
  expect(outcomes.filter(({ agrees }) => !agrees)).toEqual([]);
  expect(outcomes).toHaveLength(107);
});

/** C++ spells out the most of a type. */
function inCpp(type: KsType): string {
  switch (type.kind) {
    case 'int':
      if (type.form !== 'bytes') return type.form === 'bits' ? 'uint64_t' : 'int32_t';
      return `${type.signed ? '' : 'u'}int${type.size * 8}_t`;
    case 'float':
      return type.size === 4 ? 'float' : 'double';
    case 'array':
      return `vector<${inCpp(type.element)}>*`;
    case 'enum':
    case 'user':
      return `${type.path.at(-1)}_t${type.kind === 'user' ? '*' : ''}`;
    default:
      return { bool: 'bool', string: 'string', bytes: 'string', struct: 'kstruct*', stream: 'kstream*', any: 'any' }[
        type.kind
      ];
  }
}

it('gives every member and every _parent the type that the compiler declares', async (context) => {
  const { formats } = suiteFor(context);
  const model = new Model(formats);
  const compiler = createRequire(import.meta.url)('kaitai-struct-compiler');
  const missing: string[] = [];
  let compared = 0;
  for (const format of [...formats.values()].filter(({ own }) => own)) {
    // The compiler never yields, and the test runner's own messages must get through.
    await setImmediate();
    const imports = closureOf(format, formats).flatMap((each) => each.imports);
    const importYaml = async (name: string) =>
      formats.get(imports.find(({ path }) => posix.basename(path) === posix.basename(name))!.id)!.document;
    const files = await compiler.compile('cpp_stl', format.document, { importYaml }, false).catch(String);
    if (/not yet implemented for C\+\+98|MatchError: AnyType/.test(String(files))) continue;
    const header: string = files[`${format.id}.h`].replace(/\w+::/g, '');
    for (const type of typesWithin(model.rootOf(format.id)!)) {
      for (const name of [...type.members.keys(), '_parent']) {
        const declared = inCpp(model.fieldOf({ kind: 'user', path: type.path }, name)!.type);
        // C++ has no type for a mix of objects and bytes.
        if (declared.includes('any')) continue;
        compared++;
        if (!header.includes(` ${declared} ${name}()`)) missing.push(`${type.path.join('::')}: ${declared} ${name}`);
      }
    }
  }
  expect(missing).toEqual([]);
  expect(compared).toBeGreaterThan(2000);
});
