import { dataFiles } from './data-files/loads';
import { dumps } from './dumps';
import { pytest } from './pytest';
import type { ShapeSource } from './source';
import { sqlRows } from './sql/rows';

/** The first that answers wins. */
export const SOURCES: readonly ShapeSource[] = [dataFiles, dumps, pytest, sqlRows];
