// The keys that botocore adds itself, and that no service model lists.
import type { DataOutline, OutlineEntry, OutlineTable } from '../outline';

/** A name that ends in `?` is optional. */
function table(keys: Readonly<Record<string, DataOutline>>): OutlineTable {
  const entries = Object.entries(keys).map(([name, value]): [string, OutlineEntry] => [
    name.replace('?', ''),
    { start: 0, end: 0, value, isOptional: name.endsWith('?') },
  ]);
  return { entries: new Map(entries), unnamed: [], isDescribed: true };
}

const METADATA = table({
  RequestId: 'str',
  'HostId?': 'str',
  HTTPStatusCode: 'int',
  HTTPHeaders: { entries: new Map(), unnamed: ['str'], isDescribed: true },
  RetryAttempts: 'int',
  'MaxAttemptsReached?': 'bool',
});

export const ADDED_TO_REPLY = table({ ResponseMetadata: METADATA });

export const ADDED_TO_PAGINATE = table({
  'PaginationConfig?': table({ 'MaxItems?': 'int', 'PageSize?': 'int', 'StartingToken?': 'str' }),
});

export const ADDED_TO_WAIT = table({ 'WaiterConfig?': table({ 'Delay?': 'int', 'MaxAttempts?': 'int' }) });

export const ERROR_REPLY = table({
  Error: table({ Code: 'str', Message: 'str', 'Type?': 'str' }),
  ResponseMetadata: METADATA,
});

/** S3's `CopySource` is a string in the model, but botocore also takes its parts. */
export const COPY_SOURCE: DataOutline = { cases: ['str', table({ Bucket: 'str', Key: 'str', 'VersionId?': 'str' })] };

/** Parameters that botocore also takes under another name, by service. */
export const ALIASES: Readonly<Record<string, readonly [original: string, alias: string]>> = {
  ec2: ['Filter', 'Filters'],
  logs: ['from', 'fromTime'],
  cloudsearchdomain: ['return', 'returnFields'],
};

/** The string shapes whose JSON botocore decodes in a reply, as `service.shape`. */
export const DECODED_SHAPES = /^(?:iam\.policyDocumentType|cloudformation\.TemplateBody)$/;
