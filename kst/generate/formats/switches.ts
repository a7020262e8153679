/** A generated member whose type is a switch. */
import { controlOf, drawKind, literalOf, smallNumber, valueCountOf } from './controls.js';
import type { Control, Item, Position, TypeDraft, WrittenObject } from './draft.js';
import { drawFrame } from './frames.js';
import { floatItem, integerItem } from './numbers.js';
import { inFrame, objectInStream } from './objects.js';

type Subject = Omit<Control, 'value'> & { value(object: WrittenObject, index: number): number };

function drawSubject(type: TypeDraft, { count }: Position): Subject {
  const kind = drawKind(type);
  if (kind !== 'int') return controlOf(type, kind);
  if (count && type.choices.tries('index', 50)) return { kind, source: '_index', value: (_, index) => index };
  return { ...smallNumber(type), kind };
}

export function switchItem(type: TypeDraft, position: Position, mayHoldObjects: boolean): Item {
  const { choices, random } = type;
  const subject = drawSubject(type, position);
  const holds = choices.choose(
    [mayHoldObjects, 6, () => 'objects'],
    [mayHoldObjects, 1, () => 'both'],
    [true, 2, () => 'numbers'],
  );
  const frame =
    holds === 'objects' && choices.tries('substreams', 60) ? drawFrame(type, position, 'object') : undefined;
  // One sign for all cases: the compiler joins `u1` and `s1` into `u1`, which would fail in most formats.
  const signed = choices.tries('signed', 40);
  const drawCase = (): Item => {
    if (holds === 'objects' || (holds === 'both' && random.chance(50)))
      return objectInStream(type, position, frame?.isExact ?? false);
    const float = holds === 'both' && choices.tries('floats', 30) ? floatItem(type) : undefined;
    return float && !('valid' in float.keys) ? float : integerItem(type, { wholeBytes: true, signed });
  };
  const values = [...new Set(Array.from({ length: random.between(1, 3) }, () => random.below(valueCountOf(subject))))];
  const cases = new Map(values.map((value) => [value, drawCase()]));
  // The user guide does not say what an unmatched item adds to an array, nor whether its raw bytes are trimmed.
  const needsDefault = frame ? 'terminator' in frame.keys || 'pad-right' in frame.keys : position.repeated;
  const mayBeUnmatched = values.length < valueCountOf(subject) || subject.source === '_index';
  const fallback = mayBeUnmatched && (needsDefault || random.chance(40)) ? drawCase() : undefined;
  const labelled = [...cases].map(([value, item]) => ({ label: literalOf(subject, value, type), item }));
  const all = fallback ? [...labelled, { label: '_', item: fallback }] : labelled;
  const isPath = /^[\w.]+$/.test(subject.source) && subject.source !== '_index';
  const item: Item = {
    kind: 'mixed',
    stem: 'body',
    keys: {
      type: {
        'switch-on': subject.source,
        cases: Object.fromEntries(all.map(({ label, item }) => [label, item.keys.type])),
      },
    },
    cases: labelled.flatMap(({ label, item }) =>
      item.type && isPath ? { condition: `${subject.source} == ${label}`, type: item.type } : [],
    ),
    write(object, index) {
      const chosen = cases.get(subject.value(object, index)) ?? fallback;
      return chosen?.write(object, index) ?? { pieces: frame ? [object.random.bytes(2)] : [] };
    },
  };
  return frame ? inFrame(frame, item) : item;
}
