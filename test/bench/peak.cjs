// Loaded before each measured process: it leaves the peak of its memory, in kB, in the file that PEAK_FILE names.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () =>
    require("node:fs").writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)),
  );
}
