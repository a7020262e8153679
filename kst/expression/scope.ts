/** What the checker needs to know about formats. `Model` in `kst/ksy/` provides it. */
import type { Field, KsType, TypePath } from '../plan.js';
import type { TypeName } from './ast.js';

/** A type of a format. The checker only reads its path, and hands it back to the `TypeLookup` that it came from. */
export interface DeclaredType {
  path: TypePath;
}

export interface TypeLookup {
  /** These two throw an `ExpressionError` for an unknown name. */
  resolveType(name: TypeName, from: DeclaredType): KsType;
  resolveEnum(name: TypeName, from: DeclaredType): { path: TypePath; members: ReadonlyMap<string, bigint> };
  fieldOf(object: KsType, name: string): { type: KsType; field: Field } | undefined;
  /** Undefined for an opaque type that is not a format of the suite. */
  memberNamesOf(path: TypePath): string[] | undefined;
  /** The size of the field if one is given, or else of the type. Undefined when it depends on the data. */
  bitSizeOf(type: KsType, field?: Field): number | undefined;
}

/** Where an expression is written. Its `root` node stands for an object of `type`. */
export interface ExpressionScope {
  model: TypeLookup;
  type: DeclaredType;
  /** The types of `_` and `_index`, where they have one. Only `typeOfExpression` knows them. */
  locals?: ReadonlyMap<string, KsType>;
}
