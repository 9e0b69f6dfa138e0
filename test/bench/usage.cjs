// Loaded first into each measured process, to report its processor time and peak memory on descriptor 3.
const { readFileSync, writeSync } = require("node:fs");

/** Linux hands `maxRSS` down from the parent process, but not `VmHWM`. */
function peakKilobytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const { user, system } = process.cpuUsage();
    writeSync(3, JSON.stringify({ cpu: (user + system) / 1000, megabytes: peakKilobytes() / 1024 }));
  });
}
