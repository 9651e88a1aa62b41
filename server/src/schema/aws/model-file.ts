// One of botocore's JSON files, of which only the operations and shapes that are asked for are parsed.
import { gunzipSync } from 'node:zlib';
import type { TextFile } from '../outline';
import { unlessThrown } from '../readers/input-error';
import { type Json, member } from '../readers/json';
import { memberOffsets } from '../readers/json-members';
import { JsonParser, JsonSyntaxError } from '../readers/json-parser';
import { KeySpans } from '../readers/key-spans';

export interface PackedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** EC2's model, the largest, unpacks to under 10 MiB. */
const MAX_MODEL_BYTES = 64 * 2 ** 20;
/** The text of a model is large, so only the latest few stay unpacked. */
const MAX_KEPT_FILES = 24;
const kept = new Map<Uint8Array, ModelFile>();

export class ModelFile {
  readonly spans = new KeySpans();
  private readonly top: ReadonlyMap<string, number>;
  private readonly sections = new Map<string, ReadonlyMap<string, number>>();
  private readonly values = new Map<number, Json | undefined>();

  private constructor(readonly file: TextFile) {
    this.top = unlessThrown(JsonSyntaxError, () => memberOffsets(file.text, 0)) ?? new Map();
  }

  /** A file that is malformed or too large has no sections. */
  static of({ path, bytes }: PackedFile): ModelFile {
    const model = kept.get(bytes) ?? new ModelFile({ path, text: textOf(path, bytes) });
    kept.delete(bytes);
    kept.set(bytes, model);
    for (const oldest of kept.keys()) if (kept.size > MAX_KEPT_FILES) kept.delete(oldest);
    return model;
  }

  namesIn(section: string): Iterable<string> {
    return this.offsetsIn(section).keys();
  }

  /** A file of extras has its sections under `merge`. */
  entry(section: string, name: string): Json | undefined {
    return this.top.has('merge')
      ? member(this.valueAt(this.offsetsIn('merge').get(section)), name)
      : this.valueAt(this.offsetsIn(section).get(name));
  }

  private offsetsIn(section: string): ReadonlyMap<string, number> {
    const start = this.top.get(section);
    const offsets =
      this.sections.get(section) ??
      (start === undefined ? undefined : unlessThrown(JsonSyntaxError, () => memberOffsets(this.file.text, start))) ??
      new Map<string, number>();
    this.sections.set(section, offsets);
    return offsets;
  }

  private valueAt(offset: number | undefined): Json | undefined {
    if (offset === undefined) return undefined;
    if (!this.values.has(offset)) {
      const parser = new JsonParser(this.file.text, this.spans);
      parser.offset = offset;
      this.values.set(
        offset,
        unlessThrown(JsonSyntaxError, () => parser.value()),
      );
    }
    return this.values.get(offset);
  }
}

function textOf(path: string, bytes: Uint8Array): string {
  try {
    const plain = path.endsWith('.gz') ? gunzipSync(bytes, { maxOutputLength: MAX_MODEL_BYTES }) : bytes;
    return new TextDecoder().decode(plain);
  } catch {
    // It is no gzip file, or is past the limit.
    return '';
  }
}
