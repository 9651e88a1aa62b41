// Results that point into files, in the protocol's terms.
import type {
  DocumentHighlight,
  Location as LspLocation,
  LocationLink,
  SymbolInformation,
} from 'vscode-languageserver';
import type { Location } from '../analysis/locations';
import type { Highlight, KeyDefinition, KeySymbol } from '../features/results';
import { type View, viewAt } from './places';
import type { Session } from './session';
import { uriOfPath } from './uris';

const HIGHLIGHT_KIND = { read: 2, write: 3, declaration: 3 } as const;
const TOP = { line: 0, character: 0 };

/** A place in a notebook that is not open can only be given as the notebook itself. */
export function toLspLocation(session: Session, location: Location): LspLocation {
  const view = viewAt(session, location.file, location.start);
  if (!view) return { uri: uriOfPath(location.file.path), range: { start: TOP, end: TOP } };
  return { uri: view.uri, range: view.rangeOf(location) };
}

export function toLspLocations(session: Session, locations: readonly Location[]): LspLocation[] {
  const all = locations.map((location) => toLspLocation(session, location));
  return [...new Map(all.map((location) => [JSON.stringify(location), location])).values()];
}

export function toLspDefinition(session: Session, view: View, found: KeyDefinition): LspLocation[] | LocationLink[] {
  const targets = toLspLocations(session, found.targets);
  if (!session.client.definitionLinks) return targets;
  const originSelectionRange = view.rangeOf(found.origin);
  return targets.map(({ uri, range }) => ({
    originSelectionRange,
    targetUri: uri,
    targetRange: range,
    targetSelectionRange: range,
  }));
}

export function toLspHighlights(view: View, highlights: readonly Highlight[]): DocumentHighlight[] {
  return highlights
    .filter(({ start }) => view.holds(start))
    .map((highlight) => ({ range: view.rangeOf(highlight), kind: HIGHLIGHT_KIND[highlight.access] }));
}

export function toLspSymbols(session: Session, symbols: readonly KeySymbol[]): SymbolInformation[] {
  return symbols.map(({ name, container, location }) => ({
    // VS Code drops the whole answer over one name that is empty.
    name: name.trim() === '' ? JSON.stringify(name) : name,
    kind: session.client.keySymbolKind,
    containerName: container,
    location: toLspLocation(session, location),
  }));
}
