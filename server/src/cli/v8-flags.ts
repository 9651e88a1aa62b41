// V8's defaults suit a program that runs the same few functions for long, with memory to spare. Ours does neither.
import { setFlagsFromString } from 'node:v8';

/** With full inlining, V8's compiler falls seconds behind, and most of a check runs code that is not optimised. */
const INLINE_LITTLE = '--max-inlined-bytecode-size=60';

const FLAGS = new Map([
  // Some trees live long and most die young. V8 would take all for long-lived, and free them late.
  ['check', [INLINE_LITTLE, '--no-allocation-site-pretenuring']],
  // Each keystroke leaves a little garbage, for which V8 would grow the heap to several times what is in use.
  ['server', [INLINE_LITTLE, '--heap-growing-percent=15', '--semi-space-growth-factor=1']],
]);

/** Before the command's bundle is compiled, since a code cache holds only under the flags that it was made with. */
export function tuneV8(command: string): void {
  for (const flag of FLAGS.get(command) ?? []) setFlagsFromString(flag);
}
