import { quoteString } from '../../syntax/strings';
import type { ShapeDefinition } from '../../types/model';
import type { Action, ActionName } from '../results';
import type { Patch } from './source/patch';

/** An action before its edits are put in order. Each patch is for another file. */
export interface Offer {
  readonly name: ActionName;
  readonly title: string;
  readonly subject?: string;
  readonly patches: readonly Patch[];
  readonly isPreferred?: boolean;
}

/** A title is one line of a menu. */
const MAX_TITLE_LENGTH = 100;
const MAX_KEYS_IN_TITLE = 3;

export function actionOf({ name, title, subject, patches, isPreferred }: Offer, kind: Action['kind']): Action {
  const shown =
    title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH).replace(/\p{Cs}$/u, '')}…` : title;
  return { name, title: shown, subject, kind, changes: patches.map((patch) => patch.finish()), isPreferred };
}

export function keysInTitle(keys: readonly string[]): string {
  return keys.length > MAX_KEYS_IN_TITLE ? `${keys.length} keys` : keys.map((key) => quoteString(key)).join(', ');
}

export function shapeInTitle({ name }: ShapeDefinition): string {
  return name || 'the TypedDict';
}
