/** Decides which classes to write: families of the same shape share one, and each has a home. */
import type { DictSketch, Sketch } from '../../analysis/annotating/sketch';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { printType } from '../../types/printing';
import { groupBy } from '../group-by';
import type { Family, Target } from './families';
import { homeAmong } from './homes';

/** Shapes that agree this deep are compared no further, and are taken to differ. */
const MAX_COMPARED_DEPTH = 6;

export interface PlannedClass {
  readonly families: readonly Family[];
  readonly dicts: DictSketch;
  readonly targets: readonly Target[];
  /** Absent if only other classes name it. It then stands beside the first of them. */
  readonly home: SourceFile | undefined;
}

export function planClasses(families: readonly Family[]): PlannedClass[] {
  return [...groupBy(families, signatureOf).values()].flatMap((twins) => {
    const shared = classFor(twins);
    return shared ? [shared] : twins.flatMap((family) => classFor([family]) ?? []);
  });
}

function classFor(families: readonly [Family, ...Family[]]): PlannedClass | undefined {
  const targets = families.flatMap((family) => family.targets);
  const files = new Map(targets.map(({ node }) => [fileOf(node).path, fileOf(node)]));
  const home = homeAmong([...files.values()]);
  return home || files.size === 0 ? { families, dicts: families[0].dicts, targets, home } : undefined;
}

/** The same for the same keys and types. Where a type is unknown, only dicts of one file are taken for the same shape. */
function signatureOf({ dicts }: Family): string {
  const [origin] = dicts.origins;
  const ofKeys = ({ keys }: DictSketch, depth: number): string =>
    JSON.stringify([...keys].map(([name, key]) => [name, key.isRequired, ofSketch(key.sketch, depth + 1)]).sort());
  const ofSketch = ({ types, dicts: inner, items }: Sketch, depth: number): string => {
    if (depth > MAX_COMPARED_DEPTH || (inner && inner.origins[0]?.id === origin?.id)) return origin?.id ?? '';
    if (types.some(({ kind }) => kind === 'unknown')) return `unknown in ${origin ? fileOf(origin.node).path : ''}`;
    const printed = [...new Set(types.map((type) => printType(type)))].sort().join('|');
    const ofDicts = inner?.isTable ? ofSketch(inner.anyValue.sketch, depth + 1) : inner && ofKeys(inner, depth);
    return `${printed} ${ofDicts ?? ''} ${items ? `[${ofSketch(items, depth + 1)}]` : ''}`.replaceAll('"', '');
  };
  return ofKeys(dicts, 0);
}
