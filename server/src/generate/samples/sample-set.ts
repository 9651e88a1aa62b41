import { finishDrafts } from '../drafts';
import { InputError } from '../../schema/readers/input-error';
import type { Json } from '../../schema/readers/json';
import type { Definition } from '../model';
import { draftSamples } from './sample-drafts';
import { settle } from './settle';
import { addValue, forEachObjects, keepTagKeys, Slot } from './summary';
import { isNamedLikeTag } from './tags';

/** Past this many places the summary stops following tags that only the data, not their names, could prove. */
const CROWDED_PLACES = 100_000;
/** About 200 MB of summary, and far more keys than anyone would read as types. */
export const MAX_PLACES = 1_000_000;
/** Counting the places takes a walk over them all, so it is done only after this many values. */
const VALUES_BETWEEN_COUNTS = 500_000;

/** Merges any number of samples into the types that fit them all. */
export class SampleSet {
  private readonly root = new Slot();
  private valuesSinceCount = 0;

  add(sample: Json): void {
    this.valuesSinceCount += addValue(this.root, sample);
    if (this.valuesSinceCount < VALUES_BETWEEN_COUNTS) return;
    this.valuesSinceCount = 0;
    if (this.countPlaces() <= CROWDED_PLACES) return;
    forEachObjects(this.root, (objects) => keepTagKeys(objects, isNamedLikeTag));
    if (this.countPlaces() > MAX_PLACES) {
      throw new InputError(`The samples have more than ${MAX_PLACES.toLocaleString('en')} different paths of keys.`);
    }
  }

  /** The size of what is kept in memory. */
  countPlaces(): number {
    let count = 0;
    forEachObjects(this.root, (objects) => (count += objects.children().length));
    return count;
  }

  /** Ends the set. `name` is for the type of a whole sample; the name that it got is returned. */
  finish(name: string, taken: Iterable<string> = []): { definitions: Definition[]; name: string } {
    settle(this.root);
    const { drafts, root } = draftSamples(this.root, name);
    const { definitions, nameOf } = finishDrafts(drafts, [root], taken);
    return { definitions, name: nameOf(root) };
  }
}
