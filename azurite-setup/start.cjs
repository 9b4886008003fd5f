// Runs Azurite for as long as standard input stays open. However the parent ends, even by SIGKILL, the pipe closes
// and Azurite saves its state and exits. This also gives a clean stop on Windows, which has no SIGTERM.
const fs = require("node:fs");

// Azurite registers its shutdown for these signals. They reach the whole process group, and storage must outlive
// the host that is still finishing its writes, so keep the handler and call it ourselves.
let shutDown;
const once = process.once.bind(process);
process.once = (event, handler) => {
  if (event !== "SIGINT" && event !== "SIGTERM") {
    return once(event, handler);
  }
  shutDown = handler;
  return process;
};
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => {});
}

// Once the parent is gone, nobody reads the output.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

// The marker outlives only an emulator that did not save, which tells the next start to check the state.
let servicesOpen = 3;
const log = console.log;
console.log = (line) => {
  log(line);
  if (/successfully closed/.test(line) && --servicesOpen === 0) {
    if (process.env.GAIT_RUNNING_MARKER) {
      fs.rmSync(process.env.GAIT_RUNNING_MARKER, { force: true });
    }
    process.exit(0);
  }
};

function stop() {
  if (shutDown) {
    shutDown();
  } else {
    setTimeout(stop, 50);
  }
}

process.stdin.on("close", () => {
  setTimeout(() => process.exit(1), 60_000);
  stop();
});
process.stdin.resume();

// Azurite reads blobs in pieces of 64 KB. Larger ones nearly halve its time to serve a week's recording.
const createReadStream = fs.createReadStream;
fs.createReadStream = (path, options) => createReadStream(path, { highWaterMark: 4 << 20, ...options });

require("azurite/dist/src/azurite.js");
