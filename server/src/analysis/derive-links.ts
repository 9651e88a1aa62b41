/** What ties a derived shape to its source, for the features that follow a key. Call `analyse(file)` first. */
import type { SourceFile } from '../binder/source-file';
import { deriveCommentsOf, isProblem } from '../checker/derive/comments';
import { shapeDeclaredBy } from '../checker/derive/drift';
import { type Source, sourceOf } from '../checker/derive/source';
import { type Shape, shapeOf } from '../types/model';
import type { KeySite } from './sites/key-site';

export interface DeriveLink {
  /** Absent while no TypedDict stands under the comment. */
  readonly derived: Shape | undefined;
  /** It has no `shape` under `Fields`, where the keys are the attributes of a class. */
  readonly source: Source;
  /** The strings of `Pick` and `Omit`, as keys of the source's shape. */
  readonly sites: readonly KeySite[];
}

export function deriveLinksOf(file: SourceFile): DeriveLink[] {
  return deriveCommentsOf(file).flatMap(({ statement, formula }) => {
    if (isProblem(formula)) return [];
    const source = sourceOf(formula);
    if (!source || isProblem(source)) return [];
    const definition = statement && shapeDeclaredBy(statement);
    const { shape } = source;
    const sites = formula.steps.flatMap(({ keys }) =>
      keys.flatMap((node): KeySite[] => {
        if (!shape) return [];
        const siblings = new Set(keys.filter((other) => other !== node).map(({ value }) => value));
        const spelt = {
          spelling: 'string',
          node,
          name: node.value,
          start: node.contentStart,
          end: node.contentEnd,
        } as const;
        return [{ ...spelt, form: 'membership', access: 'test', shapes: [shape], siblings }];
      }),
    );
    return [{ derived: definition && shapeOf(definition, definition.typeParameters), source, sites }];
  });
}
