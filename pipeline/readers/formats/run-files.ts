// The files of one run: a command, or one call of the library. Readers note each file here and writers ask here, so
// that no option has to be listed. Calls that overlap or follow each other do not see each other's files.
import { AsyncLocalStorage } from "node:async_hooks";
import { resolve } from "node:path";

export interface RunFiles {
  /** The files and releases that were opened: by full path, the name as it was given. */
  read: Map<string, string>;
  /** The files that were read, and those that a config names but this run does not need. */
  named: Map<string, string>;
  /** By real path, the option that named each output file. */
  written: Map<string, string>;
  isCommand?: boolean;
}

const runs: AsyncLocalStorage<RunFiles> = new AsyncLocalStorage();
const makers: WeakMap<object, RunFiles> = new WeakMap();

const filesAfter = (earlier?: RunFiles): RunFiles => ({
  read: new Map(earlier?.read),
  named: new Map(earlier?.named),
  written: new Map(),
});

export const runFiles = (): RunFiles => runs.getStore() ?? filesAfter();

/** A command is one run, whatever it calls. */
export const asCommand = <T>(work: () => T): T => runs.run({ ...filesAfter(), isCommand: true }, work);

/** A call of the library. If `given` is the result of an earlier call, as tables are, its inputs are this call's too. */
export async function asCall<T extends object>(work: () => Promise<T>, given?: object): Promise<T> {
  const files = runFiles().isCommand ? runFiles() : filesAfter(given && makers.get(given));
  const result = await runs.run(files, work);
  makers.set(result, files);
  return result;
}

/** Looks at an earlier result, which is no input and may be replaced. */
export const unnoted = <T>(look: () => T): T => runs.run(filesAfter(), look);

export function noteNamed(file: string): void {
  runFiles().named.set(resolve(file), file);
}

export function noteInput(path: string): void {
  noteNamed(path);
  runFiles().read.set(resolve(path), path);
}
