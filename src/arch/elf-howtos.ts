import { lazy } from '../bytes/lazy.js';
import { HowtoTable, type Howto, type RelocationKind } from '../model/howto.js';

/** A type's field size, whether it is PC-relative, and its neutral kind. */
export type FieldRule = readonly [size: Howto['size'], pcRelative?: boolean, kind?: RelocationKind];

/** Builds a machine's table, on first use, from the enum of its types and the rules for their fields. */
export function elfHowtos(
  prefix: string,
  types: Record<string, string | number>,
  rules: Partial<Record<number, FieldRule>>,
): () => HowtoTable {
  return lazy(() => {
    const howtos = Object.entries(types).flatMap(([name, type]) => {
      if (typeof type !== 'number') return [];
      // An enum member cannot start with a digit, so those are spelt `_32`.
      return howto(type, prefix + name.replace(/^_/, ''), rules[type]);
    });
    return new HowtoTable(howtos);
  });
}

/**
 * The same for a machine whose types no code refers to. `runs` has the names of consecutive types,
 * between spaces, under the first one's number; `rules` goes by name.
 */
export function listedHowtos(
  prefix: string,
  runs: Record<number, string>,
  rules: Partial<Record<string, FieldRule>>,
): () => HowtoTable {
  return lazy(() => {
    const howtos = Object.entries(runs).flatMap(([first, names]) =>
      names.split(/\s+/).map((name, at) => howto(Number(first) + at, prefix + name, rules[name])),
    );
    return new HowtoTable(howtos);
  });
}

function howto(type: number, name: string, rule: FieldRule = [0]): Howto {
  const [size, pcRelative = false, kind] = rule;
  return { type, name, size, pcRelative, kind };
}
