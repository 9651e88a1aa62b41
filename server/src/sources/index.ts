import { boto } from './boto';
import { dataFiles } from './data-files/loads';
import { forms } from './django/forms';
import { querySets } from './django/query-sets';
import { serializers } from './django/serializers';
import { djangoSettings } from './django/settings';
import { dumps } from './dumps';
import { langGraph } from './langgraph';
import { modelInputs } from './model-inputs';
import { httpCalls } from './http/calls';
import { pytest } from './pytest';
import { configParser } from './settings/config-parser';
import { environment } from './settings/environment';
import type { ShapeSource } from './source';
import { sqlRows } from './sql/rows';

/** The first that answers wins. */
export const SOURCES: readonly ShapeSource[] = [
  dataFiles,
  boto,
  httpCalls,
  dumps,
  pytest,
  sqlRows,
  environment,
  configParser,
  querySets,
  forms,
  serializers,
  djangoSettings,
  langGraph,
  modelInputs,
];
