import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Each of up to three threads may reserve about 1 GB of addresses for its code, heap and allocator, though it uses far less. */
const ADDRESS_SPACE_FOR_THREADS: number = 3 * 2 ** 30;

/** The bytes of address space that `ulimit -v` still allows this process. Only Linux tells them. */
function freeAddressSpace(): number {
  const figureIn = (file: string, pattern: RegExp): string | undefined =>
    existsSync(file) ? pattern.exec(readFileSync(file, "utf8"))?.[1] : undefined;
  const limit = figureIn("/proc/self/limits", /^Max address space +(\d+)/m) ?? Infinity;
  return Number(limit) - 1024 * Number(figureIn("/proc/self/status", /^VmSize:\s+(\d+)/m) ?? 0);
}

/** V8 ends the whole process if a thread cannot reserve its addresses, so the room is measured beforehand. */
export const hasRoomForThreads = (): boolean =>
  availableParallelism() >= 2 && freeAddressSpace() >= ADDRESS_SPACE_FOR_THREADS;
