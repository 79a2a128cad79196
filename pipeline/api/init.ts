import { type InitResult, runInit } from "../build/init/run.js";
import { INIT_OPTIONS, type InitOptions } from "../build/options.js";
import { checkOptions, checkPath } from "../util/options.js";

/** Makes a small working project in a folder. It overwrites nothing, and runs neither npm nor git. */
export const init = (dir: string = ".", options: InitOptions = {}): InitResult =>
  runInit(checkPath(dir, 'a folder, or "." for this one,'), checkOptions(options, INIT_OPTIONS));
