// Runs the npm package's WebAssembly MiniZinc, which is built for a browser's worker, under Node.
// Reads {"args": [...], "files": {name: text}, "outputFiles": [name]} as JSON, and prints
// {"code", "stdout", "stderr", "outputFiles": {name: text}}.
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");

// Optimising the whole compiler would take longer than any run here.
v8.setFlagsFromString("--liftoff-only");

const request = JSON.parse(fs.readFileSync(0, "utf8"));
const dist = path.dirname(require.resolve("minizinc/minizinc-worker.js"));
let deliver;
let started = false;

function receive(message) {
  if (message.type === "ready" && !started) {
    started = true;
    deliver({ data: request });
  } else if (message.type === "exit") {
    const reply = JSON.stringify({ stdout: "", stderr: message.message ?? "", ...message });
    process.stdout.write(reply, () => process.exit());
  }
}

const worker = {
  console,
  performance,
  crypto,
  setTimeout,
  TextDecoder,
  URL,
  WebAssembly,
  WorkerGlobalScope: {},
  location: { href: "file:///", pathname: "/" },
  addEventListener: (_, listener) => (deliver = listener),
  postMessage: receive,
  fetch: async (name) =>
    new Response(fs.readFileSync(path.join(dist, name)), {
      headers: { "Content-Type": "application/wasm" },
    }),
};
worker.self = worker;
vm.runInNewContext(fs.readFileSync(path.join(dist, "minizinc-worker.js"), "utf8"), worker);
deliver({ data: { wasmURL: "minizinc.wasm", dataURL: "minizinc.data" } });
