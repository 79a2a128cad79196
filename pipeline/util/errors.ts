import { closest, distance } from "fastest-levenshtein";

/** Bad input. The message gives the place, the cause and the remedy; the command line prints it and exits with 2. */
export class InputError extends Error {
  override name: string = "InputError";
  readonly place: string;
  readonly problem: string;

  constructor(place: string, problem: string) {
    super(place ? `${place}: ${problem}` : problem);
    this.place = place;
    this.problem = problem;
  }
}

/**
 * A formula refuses one of its arguments. Formulas know no files, so `withErrorPlace` adds the place. To a caller of
 * the library this is a RangeError. Any other RangeError is a bug of ours.
 */
export class Refusal extends RangeError {}

/** A release or a table does not hold what was asked for. Verification reports this as "not run". */
export class NotAvailable extends InputError {
  readonly reason: string;

  constructor(reason: string, remedy: string = "") {
    super("", `${reason}. ${remedy}`.trim());
    this.reason = reason;
  }
}

/** A result failed its own check, and is withheld. The command line prints the message and exits with 1. */
export class CheckFailed extends Error {
  override name: string = "CheckFailed";

  constructor(place: string, finding: string) {
    super(`${place}: ${finding}. No result file was written. This is a fault of tafelwerk: please report it.`);
  }
}

/** A remedy for a misspelt name: the nearest one, or else all of them. */
export function suggest(name: string, names: readonly string[]): string {
  const near = names.length > 0 ? closest(name.toLowerCase(), [...names]) : undefined;
  if (near !== undefined && distance(name.toLowerCase(), near) <= Math.max(2, name.length / 2)) {
    return `Did you mean "${near}"?`;
  }
  return `Choose from: ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", …" : "."}`;
}

/** A user's text inside a message: quoted, short and on one line. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "a part of this path is not a folder. Check the path.",
  EEXIST: "a file is in the way. Check the path.",
  EISDIR: "this is a folder. Name a file.",
  ELOOP: "the symbolic links in this path form a loop. Mend the link.",
  ENAMETOOLONG: "the name is too long. Choose a shorter one.",
  EACCES: "permission denied. Check the access rights.",
  EPERM: "permission denied. Check the access rights.",
  EROFS: "the file system is read-only. Choose another place.",
  ENOSPC: "the disk is full. Free some space and run again.",
  EDQUOT: "the disk quota is used up. Free some space and run again.",
  EMFILE: "too many files are open. Raise the limit, as with `ulimit -n 256`, and run again.",
  EBUSY: "another program has this open. Close it there and run again.",
  EIO: "the device reported an error. Check the disk or the network, and run again.",
  EBADF: "this is not open for writing. Check the redirection.",
  EFBIG: "the file is larger than this system allows. Raise the limit and run again.",
};

export const systemCode = (error: unknown): string | undefined =>
  error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;

/** Puts what the operating system refused into words; any other error comes back as it is. */
export function asInputError(error: unknown, place?: string): unknown {
  const cause = SYSTEM_CAUSES[systemCode(error) ?? ""];
  if (!cause) return error;
  return new InputError(place ?? (error as NodeJS.ErrnoException).path ?? "", cause);
}

/** Runs `work`, and gives the place to any refusal that has none. */
export function withErrorPlace<T>(place: string, work: () => T, remedy?: string): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) throw new InputError(place, `${error.message}.${remedy ? ` ${remedy}.` : ""}`);
    if (error instanceof InputError && !error.place) throw new InputError(place, error.problem);
    throw error;
  }
}

/** Refuses an unknown key, which would be passed over in silence. `path` names the option that holds these keys. */
export function checkKeys(
  given: unknown,
  known: readonly string[],
  path?: string,
): asserts given is Record<string, unknown> {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new InputError(path ?? "", `an object with keys such as "${known[0]}" is needed here.`);
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(path ? `${path}.${unknown}` : unknown, `this key is unknown. ${suggest(unknown, known)}`);
}

/** An option that must be one of a few words, if it is given. */
export function checkChoice(key: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.some((choice) => choice === value)) return;
  throw new InputError(key, `${quote(String(value))} is unknown. ${suggest(String(value), choices)}`);
}
