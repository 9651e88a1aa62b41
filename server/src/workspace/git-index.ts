// The paths in git's index, read as gitformat-index(5) describes it. Git is never run.
import { attempt, readBytes } from './disk';
import type { Host } from './host';
import { childPath, parentPath } from './paths';

/** An index takes about 100 bytes a file, so this is some two million files. */
const MAX_INDEX_BYTES = 256 * 2 ** 20;
/** Times, device, inode, mode, owner, group and size. */
const STATUS_BYTES = 40;
const MODE_OFFSET = 24;
const SUBMODULE_MODE = 0o160000;
const HAS_EXTENDED_FLAGS = 0x4000;
const PYTHON_FILE = /\.(pyi?|ipynb)$/;

interface Index {
  /** One for each entry, in order. Nothing for an entry that is neither Python nor a submodule. */
  readonly paths: readonly (string | undefined)[];
  /** For a split index: the file that holds the other entries, and which of those no longer count. */
  readonly shared?: { readonly name: string; readonly deleted: ReadonlySet<number> };
}

/** The tracked Python files and submodules, and the folders above them. None if the index is absent or damaged. */
export function readTrackedPaths(host: Host, indexPath: string, hashBytes: number): ReadonlySet<string> {
  const read = (path: string): Index | undefined => {
    const index = attempt(() => parseIndex(readBytes(host, path, host.stat(path), MAX_INDEX_BYTES), hashBytes));
    return index instanceof Error ? undefined : index;
  };
  const { paths = [], shared } = read(indexPath) ?? {};
  const sharedPaths = shared && read(childPath(parentPath(indexPath), shared.name))?.paths;
  const tracked = new Set<string>();
  for (const path of [...paths, ...(sharedPaths ?? []).filter((_, position) => !shared?.deleted.has(position))]) {
    for (let each = path; each && !tracked.has(each); each = parentPath(each)) tracked.add(each);
  }
  return tracked;
}

/** Throws if the bytes are not an index of version 2, 3 or 4. */
function parseIndex(bytes: Uint8Array, hashBytes: number): Index {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = data.readUInt32BE(4);
  if (data.toString('latin1', 0, 4) !== 'DIRC' || version < 2 || version > 4) throw new Error('Not a git index.');
  const paths: (string | undefined)[] = [];
  let at = 12;
  // One character for each byte, since version 4 shortens a name by a count of bytes.
  let name = '';
  for (let left = data.readUInt32BE(8); left > 0; left--) {
    const start = at;
    const flags = data.readUInt16BE(start + STATUS_BYTES + hashBytes);
    at += STATUS_BYTES + hashBytes + (flags & HAS_EXTENDED_FLAGS ? 4 : 2);
    let kept = '';
    if (version === 4) {
      let dropped = data.readUInt8(at) & 0x7f;
      while (data.readUInt8(at++) & 0x80) dropped = (dropped + 1) * 0x80 + (data.readUInt8(at) & 0x7f);
      kept = name.slice(0, name.length - dropped);
    }
    const end = data.indexOf(0, at);
    if (end < 0) throw new Error('The index is cut short.');
    name = kept + data.toString('latin1', at, end);
    at = version === 4 ? end + 1 : start + (((end - start) >> 3) + 1) * 8;
    const isWanted = PYTHON_FILE.test(name) || data.readUInt32BE(start + MODE_OFFSET) === SUBMODULE_MODE;
    paths.push(isWanted ? Buffer.from(name, 'latin1').toString() : undefined);
  }
  for (; at + 8 <= data.length - hashBytes; at += 8 + data.readUInt32BE(at + 4)) {
    if (data.toString('latin1', at, at + 4) !== 'link') continue;
    const link = data.subarray(at + 8, at + 8 + data.readUInt32BE(at + 4));
    const deleted = link.length > hashBytes ? setBitsOf(link.subarray(hashBytes)) : new Set<number>();
    return { paths, shared: { name: `sharedindex.${link.toString('hex', 0, hashBytes)}`, deleted } };
  }
  return { paths };
}

/** An EWAH bitmap: each marker word gives a run of equal words, and how many literal words follow it. */
function setBitsOf(bitmap: Buffer): Set<number> {
  const size = Math.min(bitmap.readUInt32BE(0), MAX_INDEX_BYTES / STATUS_BYTES);
  const end = 8 + 8 * bitmap.readUInt32BE(4);
  const bits = new Set<number>();
  let position = 0;
  for (let at = 8; at < end;) {
    const marker = bitmap.readBigUInt64BE(at);
    at += 8;
    const runEnd = position + 64 * Number((marker >> 1n) & 0xffffffffn);
    if (marker & 1n) while (position < Math.min(runEnd, size)) bits.add(position++);
    position = runEnd;
    for (let literals = Number(marker >> 33n); literals > 0; literals--, at += 8) {
      const word = bitmap.readBigUInt64BE(at);
      for (let bit = 0n; bit < 64n; bit++, position++) if ((word >> bit) & 1n) bits.add(position);
    }
  }
  return bits;
}
