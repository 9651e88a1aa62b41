import { dataFiles } from './data-files/loads';
import { dumps } from './dumps';
import { pytest } from './pytest';
import { configParser } from './settings/config-parser';
import { environment } from './settings/environment';
import type { ShapeSource } from './source';
import { sqlRows } from './sql/rows';

/** The first that answers wins. */
export const SOURCES: readonly ShapeSource[] = [dataFiles, dumps, pytest, sqlRows, environment, configParser];
