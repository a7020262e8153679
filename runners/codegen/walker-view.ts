/**
 * A walker with every part spelled in one language: what a target's walker template receives.
 *
 * A walker is a test that asserts nothing. The file at its `dataPath` has a line for each input, with three fields
 * between tabs: the path of the data, the path of the output, and the `follow` string. Both paths are plain ASCII, and
 * relative to the workspace. For each line the walker creates the output, parses the data, writes its values as
 * `kst/reference/walk/value-file.ts` describes, and closes the output. `python/assets/walker.py.hbs` is a model.
 */
import { call, type FieldExpr } from '../../kst/expression/nodes.js';
import { INT } from '../../kst/expression/types.js';
import type { Expr, KsType, TypePath } from '../../kst/plan.js';
import type { Shape } from '../../kst/reference/walk/outline.js';
import type { TranslateContext, Walk } from '../target.js';
import { isUnsigned64 } from './signed64.js';
import { spell } from './spelling.js';
import { viewOf, type TestView, type ViewRules } from './test-view.js';

export interface WalkerRules extends ViewRules {
  /** The class of a user type. */
  typeName(path: TypePath): string;
  /** Reads a member, where that differs from a field in an expression. It gives the language's null when absent. */
  access?(source: FieldExpr): string;
  /** Put before the name of a variable, such as PHP's `$`. */
  sigil?: string;
}

export interface ShapeView {
  kind: Shape['kind'];
  type: KsType;
  /** The variable that holds the value: `v0` for a member, `v1` for its items, and so on. */
  variable: string;
  /** What to write: the variable, or for an enum its number. */
  value: string;
  /** A language whose integers are all signed must write this one as unsigned. */
  isUnsigned64: boolean;
  /** For an object: the index and the class of its type. */
  index: number | null;
  typeName: string | null;
  item: ShapeView | null;
  /** For a switch. Each has the switch's own variable. */
  cases: ShapeView[];
}

export interface MemberView {
  name: string;
  source: FieldExpr;
  /** Reads it from the object in the dialect's `root` variable. */
  access: string;
  /** Reading it may raise an error, which is then written in place of its value. */
  isInstance: boolean;
  /** Before reading it, take the next character of `follow`. Unless that is `1`, write `?` and do not read it. */
  isRecursive: boolean;
  shape: ShapeView;
}

export interface WalkerView extends TestView {
  /** A function for each. The root object has the first type. */
  types: { index: number; path: TypePath; typeName: string; members: MemberView[] }[];
  /**
   * An error is written under the name of the first of these that it is; the last is `AnyError`. An error that is
   * none of them must end the walker, as it would end a test. `name` is a string literal.
   */
  errors: { name: string; type: string }[];
}

function shapeView(shape: Shape, depth: number, rules: WalkerRules): ShapeView {
  const { kind, type } = shape;
  const variable = `${rules.sigil ?? ''}v${depth}`;
  const held: Expr = { kind: 'root', type };
  return {
    kind,
    type,
    variable,
    value: kind === 'enum' ? spell(call('enum.to_i', INT, held), { ...rules.dialect, root: variable }) : variable,
    isUnsigned64: isUnsigned64(type),
    index: shape.kind === 'object' ? shape.index : null,
    typeName: type.kind === 'user' ? rules.typeName(type.path) : null,
    item: shape.kind === 'array' ? shapeView(shape.item, depth + 1, rules) : null,
    cases: shape.kind === 'switch' ? shape.cases.map((each) => shapeView(each, depth, rules)) : [],
  };
}

export function walkerViewOf(
  { test, outline, errors }: Walk,
  context: TranslateContext,
  rules: WalkerRules,
): WalkerView {
  const types = outline.types.map(({ path, members }, index) => ({
    index,
    path,
    typeName: rules.typeName(path),
    members: members.map(({ member, source, shape, isRecursive }) => ({
      name: member.name,
      source,
      access: rules.access?.(source) ?? spell(source, rules.dialect),
      isInstance: member.role !== 'seq',
      isRecursive,
      shape: shapeView(shape, 0, rules),
    })),
  }));
  const names = [...errors.filter((name) => name !== 'AnyError'), 'AnyError' as const];
  const errorViews = names.map((name) => ({ name: `"${name}"`, type: rules.exception({ name, messages: {} }) }));
  return { ...viewOf(test, context, rules), types, errors: errorViews };
}
