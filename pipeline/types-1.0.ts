// Version 1.1 changed four types in ways that no single type can bridge: a 1.0 program may leave out a key that a 1.1
// program reads, or the other way round. The compiler option `"customConditions": ["tafelwerk-1.0"]` chooses these.
import type * as current from "./index.js";

export * from "./index.js";

type WithOptional<T, Key extends keyof T> = Omit<T, Key> & Partial<Pick<T, Key>>;

export type BuildResult = WithOptional<current.BuildResult, "fingerprint">;
export type Diff = WithOptional<current.Diff, "names" | "fingerprints">;
export type Imported = WithOptional<current.Imported, "findings">;

export interface Setting extends current.Setting {
  reference?: current.Setting["reference"] & { table: string };
}
