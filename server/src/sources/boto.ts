// The clients of boto3, botocore, aiobotocore and aioboto3, from the service models that the installed botocore ships.
import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { keywordOf } from '../checker/annotations/variables';
import { infer } from '../checker/expressions/infer';
import type { AwsService, AwsStyle } from '../schema/aws/service';
import type { DataOutline } from '../schema/outline';
import { type Type, unknown } from '../types/model';
import { firstArgumentOf } from './data-files/paths';
import { typeOfOutline } from './outline-types';
import { readers } from './readers';
import { CALLED, type CallView, type ShapeSource, callsLeadingTo } from './source';

/** It is empty for a session of unknown origin. The names of a service and of its operation are evidence enough. */
const SESSION = String.raw`(?:(?:aio)?boto(?:3|core)(?:\.session)?(?:\.(?:(?:Aio)?Session|get_session)\(\))?)?`;
const CLIENT = String.raw`^${SESSION}\.(?:(?:create_)?client${CALLED}|resource${CALLED}\.meta\.client)`;
const RUNS_OPERATION = new RegExp(String.raw`${CLIENT}\.(?:\w+|get_paginator\(\)\.paginate|get_waiter\(\)\.wait)$`);
const ON_UNKNOWN_SESSION = /^\.(?:client|create_client)$/;
const MAKES_CLIENT = new RegExp(String.raw`^${SESSION}\.(?:client|create_client|resource)$`);
const ERROR_REPLY = new RegExp(
  String.raw`(?:^botocore\.(?:exceptions|client)\.ClientError|${CLIENT}\.exceptions\.\w+)\(\)\.response$`,
);
const STUB_PACKAGES = ['mypy_boto3_', 'types_boto3_', 'types_aiobotocore_'];

interface Operation {
  readonly service: AwsService;
  readonly name: string;
  readonly style: AwsStyle;
}

export const boto: ShapeSource = {
  triggers: new RegExp(`${RUNS_OPERATION.source}|${ON_UNKNOWN_SESSION.source}`),

  shapeOf(view) {
    // Any answer starts a route, by which the client's methods come here.
    if (ON_UNKNOWN_SESSION.test(view.name)) return serviceOf(view, view) && unknown('dynamic');
    const { service, name = '', style } = operationOf(view) ?? {};
    if (!service || style === 'wait') return undefined;
    const reply = service.reply(name);
    const outline: DataOutline = style === 'paginate' ? { items: [reply], isStream: true } : reply;
    return typeOfOutline(outline, { at: view.call, origin: `AWS's reply to ${name}` });
  },

  wantedOf(view, { name: keyword, stars }) {
    const operation = keyword !== undefined || stars === 2 ? operationOf(view) : undefined;
    const request = operation?.service.request(operation.name, operation.style);
    const outline = keyword === undefined ? request : request?.entries.get(keyword)?.value;
    return outline && typeOfOutline(outline, { at: view.call, origin: `AWS's request for ${operation?.name ?? ''}` });
  },

  shapeOfVariable(name, reader): Type | undefined {
    const outline = name.endsWith('.response') && ERROR_REPLY.test(name) ? readers()?.ERROR_REPLY : undefined;
    return outline && typeOfOutline(outline, { at: reader.tree, origin: "botocore's error reply" });
  },
};

function operationOf(view: CallView): Operation | undefined {
  const client = callsLeadingTo(view).find(({ name }) => MAKES_CLIENT.test(name));
  const service = client && serviceOf(client, view);
  if (!service) return undefined;
  const method = view.name.slice(view.name.lastIndexOf('.') + 1);
  const style = view.name.endsWith('get_waiter().wait') ? 'wait' : method === 'paginate' ? 'paginate' : 'call';
  const keyword = style === 'wait' ? 'waiter_name' : 'operation_name';
  const pythonName = style === 'call' ? method : view.madeBy && onlyTextOf(view.madeBy, keyword);
  const name = pythonName === undefined ? undefined : service.operationNamed(pythonName, style);
  return name === undefined ? undefined : { service, name, style };
}

/** The service of the client that one call makes and another uses. */
function serviceOf(client: CallView, use: CallView): AwsService | undefined {
  const name = onlyTextOf(client, 'service_name');
  if (name === undefined || isTypedByStubs(use, name)) return undefined;
  const version = keywordOf(client.call, 'api_version');
  return serviceNamed(name, version && client.textsOf(version)[0], fileOf(use.call));
}

/** The string that a call takes first, if it is always the same. */
function onlyTextOf(view: CallView, keyword: string): string | undefined {
  const { call } = view;
  const given = keywordOf(call, keyword) ?? (call.args[0]?.name === undefined ? firstArgumentOf(call) : undefined);
  if (given?.kind === 'String') return given.value;
  const [only, second] = new Set(given && view.textsOf(given));
  return second === undefined ? only : undefined;
}

/** Stubs for a service count only where they reach the call, which they do not through an untyped variable. */
function isTypedByStubs({ call }: CallView, service: string): boolean {
  const reader = fileOf(call);
  const module = service.replaceAll('-', '_');
  return (
    STUB_PACKAGES.some((prefix) => reader.program.resolveImport(reader, 0, prefix + module)) &&
    infer(call).kind !== 'unknown'
  );
}

/** botocore takes the newest version that has a model, unless one is asked for. */
function serviceNamed(name: string, version: string | undefined, reader: SourceFile): AwsService | undefined {
  const { program } = reader;
  const init = /^[a-z\d-]+$/.test(name) ? program.resolveImport(reader, 0, 'botocore')?.path : undefined;
  if (init === undefined) return undefined;
  const home = `${init.replace(/(?:-stubs)?\/__init__\.pyi?$/, '')}/data/${name}`;
  const pathOf = (folder: string, stem: string): string | undefined => {
    const file = program.namesInFolder(folder).find((one) => one === `${stem}.json` || one === `${stem}.json.gz`);
    return file && `${folder}/${file}`;
  };
  const folder = program
    .namesInFolder(home)
    .filter((one) => one === (version ?? one))
    .map((one) => `${home}/${one}`)
    .findLast((one) => pathOf(one, 'service-2'));
  const Service = folder === undefined ? undefined : readers()?.AwsService;
  if (folder === undefined || !Service) return undefined;
  return new Service(name, (stem) => {
    const path = pathOf(folder, stem);
    const bytes = path === undefined ? undefined : program.readPackageData(path);
    return bytes && path !== undefined ? { path, bytes } : undefined;
  });
}
