/** Writes one test as a TestNG class. */
import type { Check, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { render } from '../../assets.js';
import type { SourceFile, TranslateContext } from '../../target.js';
import { viewOf, type CheckView } from '../../codegen/test-view.js';
import { argument, exceptionTest, javaDialect, type ClassNamer } from './dialect.js';

/** The classes that a generated test names without a package. */
const TAKEN = ['Double', 'Exception', 'NumberFormatException', 'Object', 'Roundtrip', 'String', 'Test'];

/** A method's code may not pass 64 KiB. */
const CHECKS_PER_METHOD = 200;

function inParts(checks: CheckView[]): CheckView[][] {
  const length = Math.ceil(checks.length / CHECKS_PER_METHOD);
  return Array.from({ length }, (_, part) => checks.slice(part * CHECKS_PER_METHOD, (part + 1) * CHECKS_PER_METHOD));
}

/** A value instance or a switch can hold a wrapped `u8` without having that type. */
function expectsUnsigned(check: Check): boolean {
  if (check.kind !== 'equal' || check.expected.kind !== 'constant') return false;
  const { type } = check.actual;
  const { value } = check.expected;
  const untyped = type.kind === 'any' || (type.kind === 'int' && type.form === 'calculated');
  return untyped && check.actual.kind !== 'call' && value.kind === 'int' && value.value >= 2n ** 63n;
}

export function translateTest(
  test: Test,
  context: TranslateContext,
  formatPackage: string,
  template: string,
): SourceFile {
  const testClass = `Test${upperCamel(test.identifier)}`;
  const imports = new Set<string>();
  const nameClass: ClassNamer = (format) => {
    const name = upperCamel(format);
    if (name === testClass || TAKEN.includes(name)) return `${formatPackage}.${name}`;
    imports.add(`${formatPackage}.${name}`);
    return name;
  };
  const view = viewOf(test, context, { language: 'java', dialect: javaDialect(nameClass), exception: exceptionTest });
  const checks = view.checks.map((check): CheckView =>
    expectsUnsigned(check.source) ? { ...check, actual: `unsigned(${check.actual})` } : check,
  );
  const content = render(`runners/targets/java/assets/${template}`, {
    ...view,
    testClass,
    formatClass: nameClass(test.format),
    params: test.params.map((param) => argument(param, nameClass)),
    parts: inParts(checks),
    imports: [...imports].sort(),
  });
  return { path: `java/kstest/tests/${testClass}.java`, content };
}
