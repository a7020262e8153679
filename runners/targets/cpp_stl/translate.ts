/** Writes one test, or one walker, as a C++ source file. */
import { nodesOf } from '../../../kst/expression/nodes.js';
import type { Check, Constant, Suite, Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { requiringPresence } from '../../codegen/presence.js';
import { spell } from '../../codegen/spelling.js';
import { viewOf, type CheckView } from '../../codegen/test-view.js';
import { walkerViewOf, type MemberView, type ShapeView, type WalkerRules } from '../../codegen/walker-view.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import {
  declaredLiteral,
  dialect,
  dialectForAnyError,
  filled,
  hasNullFlag,
  keepsRawDefault,
  spellActual,
  spellErrorTest,
} from './dialect.js';
import { ASSETS, FOLDERS, LANGUAGE } from './layout.js';
import { arrayOf, className, declaredType } from './types.js';

const RULES: WalkerRules = { language: LANGUAGE, dialect, exception: spellErrorTest, typeName: className };

/** How a walker writes one value. */
interface ValueView {
  /** The expression that gives it. C++98 has no `auto`, so there is no variable. */
  access: string;
  /** For an array: its items, and the variable that counts them. */
  item: ValueView | null;
  position: string;
  /** The indexes of the types that it may point to. */
  objects: number[];
  /** The method of `kstest::walker` that writes it if it is none of those. */
  method: string;
}

/** An array argument needs a variable, because the parsed object keeps only a pointer to it. */
function parameter({ type, value }: Constant, index: number): { argument: string; variable?: object } {
  if (type.kind !== 'array' || value.kind !== 'array') return { argument: declaredLiteral(value, type) };
  const [name, container] = [`parameter${index + 1}`, arrayOf(declaredType(type.element))];
  const items = value.items.map((item) => declaredLiteral(item, type.element));
  return { argument: `${name}.get()`, variable: { type: container, name, value: filled(container, items) } };
}

function sourceFile(template: string, test: Test, view: object): SourceFile {
  const parameters = test.params.map(parameter);
  const content = render(`${ASSETS}/${template}`, {
    ...view,
    headers: [test.format, ...test.uses].map((id) => `${id}.h`),
    rootClass: className([test.format]),
    arguments: parameters.map(({ argument }) => argument),
    arrays: parameters.flatMap(({ variable }) => variable ?? []),
  });
  return { path: `${FOLDERS.specs}/test_${test.identifier}.cpp`, content };
}

function readsRawSwitch(check: Check): boolean {
  const asBytes = nodesOf(check.actual).flatMap((node) =>
    node.kind === 'cast' && node.type.kind === 'bytes' ? [node.operand] : [],
  );
  if (check.kind === 'equal' && check.as.kind === 'bytes') asBytes.push(check.actual);
  return asBytes.some((node) => node.kind === 'field' && node.field.conditional && keepsRawDefault(node.field));
}

/** An absent switch looks like one that matched no case and read no bytes, so such a check also tests the `if`. */
function guardingRawSwitches(test: Test, suite: Suite): Test {
  const guarded = (check: Check): Check[] =>
    requiringPresence({ ...test, checks: [check] }, suite, ({ kind }) => ['any', 'struct', 'user'].includes(kind))
      .checks;
  return { ...test, checks: test.checks.flatMap((check) => (readsRawSwitch(check) ? guarded(check) : [check])) };
}

function spellCheck(check: CheckView): object {
  const { source } = check;
  if (check.kind === 'equal') return { ...check, actual: spellActual(source.actual, check.as) };
  if (check.kind === 'null') return { ...check, actual: spellActual(source.actual), expected: 'kstest::value()' };
  if (source.kind !== 'throws' || source.exception.name !== 'AnyError') return check;
  const exception = { ...check.exception, type: `kstest::an_instance_threw && ${check.exception.type}` };
  return { ...check, actual: spell(source.actual, dialectForAnyError), exception };
}

export function translateTest(test: Test, context: TranslateContext): SourceFile {
  const view = viewOf(guardingRawSwitches(test, context.suite), context, RULES);
  return sourceFile('test.cpp.hbs', test, { ...view, checks: view.checks.map(spellCheck) });
}

function valueView(shape: ShapeView, access: string, isUnsigned: boolean): ValueView {
  const position = `${shape.variable}_at`;
  const item = `(*${access})[${position}]`;
  // An item of a `vector<bool>` is a proxy.
  const itemAccess = shape.item?.kind === 'bool' ? `bool(${item})` : `kstest::plain(${item})`;
  const isUnsignedEnum = shape.kind === 'enum' && isUnsigned;
  return {
    access: shape.kind === 'enum' && !isUnsigned ? `+${access}` : access,
    item: shape.item && valueView(shape.item, itemAccess, isUnsigned),
    position,
    objects: [shape, ...shape.cases].flatMap(({ index }) => index ?? []),
    method: shape.kind === 'bytes' ? 'bytes' : isUnsignedEnum ? 'unsigned_enum' : 'write',
  };
}

/** The call that writes a member whose `_is_null_` method is true, or null if it has no such method. */
function whenNull({ name, source: { field } }: MemberView): string | null {
  if (!hasNullFlag(field)) return null;
  if (field.repeated || !keepsRawDefault(field)) return 'absent()';
  return `${field.conditional ? 'bytes_unless_absent' : 'bytes'}(r->_raw_${name}())`;
}

export function translateWalk(walk: Walk, context: TranslateContext): SourceFile {
  const view = walkerViewOf(walk, context, RULES);
  const spellMember = (member: MemberView): object => {
    const declared = walk.outline.model.memberOf(member.source.field)?.keys.type;
    const isUnsigned = typeof declared === 'string' && /^[ub]\d/.test(declared);
    return { ...member, whenNull: whenNull(member), value: valueView(member.shape, `r->${member.name}()`, isUnsigned) };
  };
  const types = view.types.map((type) => ({ ...type, members: type.members.map(spellMember) }));
  return sourceFile('walker.cpp.hbs', walk.test, { ...view, types });
}
