/** Writes one test, or one walker, as a TestNG class. */
import type { Check, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { render } from '../../assets.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import { viewOf, type CheckView } from '../../codegen/test-view.js';
import { walkerViewOf, type ShapeView, type WalkerRules } from '../../codegen/walker-view.js';
import { argument, className, exceptionTest, javaDialect, type ClassNamer } from './dialect.js';

/** The classes that a generated test names without a package. */
const RESERVED_NAMES = ['Double', 'Exception', 'NumberFormatException', 'Object', 'Roundtrip', 'String', 'Test'];

/** A method's code is limited to 64 KiB, so a long test is split into several. */
const CHECKS_PER_METHOD = 200;

function inParts(checks: CheckView[]): CheckView[][] {
  const length = Math.ceil(checks.length / CHECKS_PER_METHOD);
  return Array.from({ length }, (_, part) => checks.slice(part * CHECKS_PER_METHOD, (part + 1) * CHECKS_PER_METHOD));
}

/** A value instance or a switch can hold a `u8` as a negative `long`, although its own type is not `u8`. */
function expectsUnsigned(check: Check): boolean {
  if (check.kind !== 'equal' || check.expected.kind !== 'constant') return false;
  const { type } = check.actual;
  const { value } = check.expected;
  const untyped = type.kind === 'any' || (type.kind === 'int' && type.form === 'calculated');
  return untyped && check.actual.kind !== 'call' && value.kind === 'int' && value.value >= 2n ** 63n;
}

/** One generated class. It collects the imports for the classes that are named in it. */
class TestClass {
  private readonly name: string;
  private readonly imports = new Set<string>();

  constructor(
    private readonly test: Test,
    private readonly formatPackage: string,
  ) {
    this.name = `Test${upperCamel(test.identifier)}`;
  }

  private readonly nameClass: ClassNamer = (format) => {
    const name = upperCamel(format);
    if (name === this.name || RESERVED_NAMES.includes(name)) return `${this.formatPackage}.${name}`;
    this.imports.add(`${this.formatPackage}.${name}`);
    return name;
  };

  readonly rules: WalkerRules = {
    language: 'java',
    dialect: javaDialect(this.nameClass),
    exception: exceptionTest,
    typeName: (path) => className(path, this.nameClass),
  };

  render(template: string, view: object): SourceFile {
    const content = render(`runners/targets/java/assets/${template}`, {
      ...view,
      testClass: this.name,
      formatClass: this.nameClass(this.test.format),
      params: this.test.params.map((param) => argument(param, this.nameClass)),
      imports: [...this.imports].sort(),
    });
    return { path: `java/kstest/tests/${this.name}.java`, content };
  }
}

export function translateTest(
  test: Test,
  context: TranslateContext,
  formatPackage: string,
  template: string,
): SourceFile {
  const testClass = new TestClass(test, formatPackage);
  const view = viewOf(test, context, testClass.rules);
  const checks = view.checks.map((check): CheckView =>
    expectsUnsigned(check.source) ? { ...check, actual: `unsigned(${check.actual})` } : check,
  );
  return testClass.render(template, { ...view, parts: inParts(checks) });
}

/** Marks an enum or a switch as unsigned where the number in it is a `u8` or a `b64`. */
function withSign(shape: ShapeView, declaredType: unknown): ShapeView {
  if (shape.item) return { ...shape, item: withSign(shape.item, declaredType) };
  const isSignedLong = ({ type }: ShapeView): boolean =>
    type.kind === 'int' && type.form === 'bytes' && type.signed && type.size === 8;
  const isUnsignedEnum = shape.kind === 'enum' && typeof declaredType === 'string' && /^(u8|b64)/.test(declaredType);
  const isUnsignedSwitch = shape.cases.some((each) => each.isUnsigned64) && !shape.cases.some(isSignedLong);
  return isUnsignedEnum || isUnsignedSwitch ? { ...shape, isUnsigned64: true } : shape;
}

export function translateWalk(walk: Walk, context: TranslateContext, formatPackage: string): SourceFile {
  const testClass = new TestClass(walk.test, formatPackage);
  const view = walkerViewOf(walk, context, testClass.rules);
  const types = view.types.map((type) => ({
    ...type,
    members: type.members.map((member) => ({
      ...member,
      shape: withSign(member.shape, walk.outline.model.memberOf(member.source.field)?.keys.type),
    })),
  }));
  return testClass.render('walker.java.hbs', { ...view, types });
}
