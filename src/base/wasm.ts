const PAGE = 1 << 16;

/** The modules are small, so compiling one at once takes about a millisecond. */
export function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
}

/** Growing detaches every view of the memory. */
export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
}

/** Room for any one snapshot of a usual feed. A module's memory never shrinks, so a larger one is let go. */
const LARGEST_REUSED = 32 << 20;

/** Instances that are handed on from one file to the next, as an archive may hold a million small ones. */
export class Reused<Instance extends { memory: WebAssembly.Memory }> {
  private readonly idle: Instance[] = [];

  constructor(private readonly create: () => Instance) {}

  take(): Instance {
    return this.idle.pop() ?? this.create();
  }

  putBack(instance: Instance): void {
    if (instance.memory.buffer.byteLength <= LARGEST_REUSED) this.idle.push(instance);
  }
}
