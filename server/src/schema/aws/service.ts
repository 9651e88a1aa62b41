// The requests and replies of an AWS service, as outlines, from botocore's model of it.
import { type OutlineEntry, type OutlineTable, tablesOf } from '../outline';
import { member, stringAt } from '../readers/json';
import { ADDED_TO_PAGINATE, ADDED_TO_REPLY, ADDED_TO_WAIT, ALIASES } from './added-keys';
import { ModelFile, type PackedFile } from './model-file';
import { ServiceShapes } from './shapes';

/** A file of the service's folder, by its name without `.json` or `.json.gz`. */
export type ReadPacked = (stem: string) => PackedFile | undefined;

/** How a client runs an operation. */
export type AwsStyle = 'call' | 'paginate' | 'wait';

export class AwsService {
  private readonly model: ModelFile | undefined;
  private readonly shapes: ServiceShapes | undefined;

  constructor(
    private readonly name: string,
    private readonly read: ReadPacked,
  ) {
    this.model = this.open('service-2');
    this.shapes = this.model && ServiceShapes.of(name, this.model, this.open('service-2.sdk-extras'));
  }

  /** The operation behind a client's method, or behind the name of a paginator or a waiter. */
  operationNamed(pythonName: string, style: AwsStyle): string | undefined {
    const wanted = pythonName.replaceAll('_', '');
    const find = (names: Iterable<string> = []): string | undefined =>
      [...names].find((name) => name.length === wanted.length && name.toLowerCase() === wanted);
    if (style !== 'wait') return find(this.model?.namesIn('operations'));
    const waiters = this.open('waiters-2');
    return stringAt(waiters?.entry('waiters', find(waiters.namesIn('waiters')) ?? ''), 'operation');
  }

  reply(operation: string): OutlineTable {
    return this.message(operation, 'output', ADDED_TO_REPLY.entries);
  }

  /** The keyword arguments. */
  request(operation: string, style: AwsStyle): OutlineTable {
    const added = style === 'call' ? [] : (style === 'wait' ? ADDED_TO_WAIT : ADDED_TO_PAGINATE).entries;
    const table = this.message(operation, 'input', added);
    const [original = '', alias = ''] = ALIASES[this.name] ?? [];
    const aliased = table.entries.get(original);
    if (aliased) table.entries.set(alias, aliased);
    return table;
  }

  private open(stem: string): ModelFile | undefined {
    const packed = this.read(stem);
    return packed && ModelFile.of(packed);
  }

  private message(operation: string, side: string, added: Iterable<[string, OutlineEntry]>): OutlineTable {
    const reference = member(this.model?.entry('operations', operation), side);
    const own = tablesOf(this.shapes?.outlineOf(reference, side === 'output', 0) ?? 'other').flatMap(({ entries }) => [
      ...entries,
    ]);
    return { entries: new Map([...own, ...added]), unnamed: [], isDescribed: true };
  }
}
