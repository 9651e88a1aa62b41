/**
 * The one door to the facts, the checker, the sources and the flow analysis. Nodes must be bound: get them from
 * `nodeAt` or `forEachBoundChild`. A type computes parts of itself on demand, so use it straight after the call that
 * gave it, and compare keys by their `declarations`, never by identity.
 */

export * from './checked';
export * from './declarations';
export * from './keys';
