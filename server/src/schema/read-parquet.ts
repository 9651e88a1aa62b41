// Reads the columns in the footer of a Parquet file.
import { type SchemaElement, parquetMetadata, parquetSchema } from 'hyparquet';
import type { Scalar } from './outline';

export interface ParquetFooter {
  readonly columns: readonly { readonly name: string; readonly scalar: Scalar }[];
  /** The columns in which pandas has kept its index. Absent where the index has a name but no column. */
  readonly index: readonly string[] | undefined;
}

/** `tail` is the end of the file, with the whole footer. Nothing if it is malformed. */
export function readFooter(tail: Uint8Array): ParquetFooter | undefined {
  try {
    const metadata = parquetMetadata(tail, { geoparquet: false });
    const columns = parquetSchema(metadata).children.map(({ element }) => ({
      name: element.name,
      scalar: scalarOf(element),
    }));
    return { columns, index: indexIn(metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value) };
  } catch {
    return undefined;
  }
}

function scalarOf({ type, converted_type: converted, logical_type: logical }: SchemaElement): Scalar {
  if (converted === 'UTF8' || logical?.type === 'STRING') return 'str';
  if (type === 'BOOLEAN') return 'bool';
  if (type === 'FLOAT' || type === 'DOUBLE') return 'float';
  const isPlain = (logical?.type ?? converted ?? 'INT').includes('INT');
  return (type === 'INT32' || type === 'INT64') && isPlain ? 'int' : 'other';
}

function indexIn(description: string | undefined): string[] | undefined {
  const { index_columns: levels = [] } = JSON.parse(description ?? '{}') as {
    index_columns?: (string | { name?: unknown })[];
  };
  const hasNamedRange = levels.some((level) => typeof level !== 'string' && level.name !== null);
  return hasNamedRange ? undefined : levels.filter((level) => typeof level === 'string');
}
