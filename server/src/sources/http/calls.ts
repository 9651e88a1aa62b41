// The calls of requests, httpx and aiohttp whose address is a path of an OpenAPI description in the workspace.
import { fileOf } from '../../binder/scope';
import { keywordOf } from '../../checker/annotations/variables';
import { textOf } from '../../checker/names/definitions';
import { HOLE } from '../../schema/addresses';
import type { EndpointPart } from '../../schema/endpoints';
import { type TextFile, fileName } from '../../schema/outline';
import type { Call, Expression } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import type { Type } from '../../types/model';
import { typeOfOutline } from '../outline-types';
import { readers } from '../readers';
import { CALLED, type CallView, type ShapeSource, callsLeadingTo } from '../source';
import { AddressReader } from './address';

const SENDER = String.raw`^(?:requests|httpx|aiohttp)(?:\.\w+)?(?:\.(?:[sS]ession|(?:Async)?Client|ClientSession)${CALLED})?`;
const SENDING = String.raw`${SENDER}\.(get|post|put|patch|delete|options|request)`;
const SENDS = new RegExp(`${SENDING}$`);
/** Code that looks at the status may be reading the reply to a request that failed. */
const LOOKS_AT_STATUS = /\.(?:status_code|status|ok|is_error|is_success)\b|\bexcept\b/;

export const httpCalls: ShapeSource = {
  triggers: new RegExp(String.raw`${SENDING}(?:${CALLED}(?:\.raise_for_status\(\))?\.json)?$`),

  shapeOf(view) {
    const request = view.name.endsWith('.json') ? callsLeadingTo(view).find(({ name }) => SENDS.test(name)) : undefined;
    if (!request) return undefined;
    const around = enclosing(view.call, 'FunctionDef') ?? fileOf(view.call).tree;
    return shapeOfPart(request, LOOKS_AT_STATUS.test(textOf(around)) ? 'any reply' : 'reply', view.call);
  },

  wantedOf(view, { name }) {
    const part = name === 'json' ? 'body' : name === 'params' ? 'query' : undefined;
    return part && SENDS.test(view.name) ? shapeOfPart(view, part, view.call) : undefined;
  },
};

function shapeOfPart(request: CallView, part: EndpointPart, at: Call): Type | undefined {
  const { call, name, passed } = request;
  const argument = (position: number, keyword: string): Expression | undefined => {
    const given = call.args[position];
    return keywordOf(call, keyword) ?? (given?.name === undefined && !given?.stars ? given?.value : undefined);
  };
  const reader = new AddressReader(passed);
  const verb = SENDS.exec(name)?.[1] ?? '';
  const method = verb === 'request' ? reader.read(argument(0, 'method')).toLowerCase() : verb;
  const written = reader.read(argument(verb === 'request' ? 1 : 0, 'url'));
  if (!/\w/.test(written)) return undefined;
  const address = written.includes('://') || written.startsWith(HOLE) ? written : `${baseOf(request)}/${written}`;

  const file = fileOf(call);
  const { program } = file;
  const read = (path: string): TextFile | undefined => program.readDataFile(file, path);
  const descriptions = program.apiDescriptions(file).flatMap((path) => read(path) ?? []);
  const found =
    descriptions.length > 0 ? readers()?.endpointShape(descriptions, { method, address }, part, read) : undefined;
  if (!found) return undefined;
  const origin = `${method.toUpperCase()} ${found.path} in ${fileName(found.file.path)}`;
  return typeOfOutline(found.outline, { at, origin });
}

/** The `base_url` of the client that sends a request. aiohttp also takes it by position. */
function baseOf({ madeBy: client }: CallView): string {
  const first = client?.name.endsWith('ClientSession') ? client.call.args[0] : undefined;
  const base = client && (keywordOf(client.call, 'base_url') ?? (first?.name === undefined ? first?.value : undefined));
  return client ? new AddressReader(client.passed).read(base) : HOLE;
}
