"use strict";
// Runs the engine in a worker. Stopping a run ends its worker, which also frees its memory.

/**
 * The worker's whole program. It is passed as text, because a page opened from a disk cannot
 * start a worker from a file, so it must not refer to anything else in this script.
 * @param {MessageEvent<{module: WebAssembly.Module, request: EngineRequest}>} event
 */
async function work({ data: { module, request } }) {
  const json = new TextEncoder().encode(JSON.stringify(request));
  /** @type {(start: number, length: number) => Uint8Array} */
  const bytes = (start, length) => new Uint8Array(engine.memory.buffer, start >>> 0, length);
  let hasFailed = false;
  const worker = {
    milliseconds: () => performance.now(),
    /** @type {(start: number) => void} */
    read_request: (start) => bytes(start, json.length).set(json),
    /** @type {(start: number, length: number) => void} */
    post_reply(start, length) {
      const reply = JSON.parse(new TextDecoder().decode(bytes(start, length)));
      hasFailed ||= reply.kind === "failure";
      postMessage(reply);
    },
  };
  /** @type {{memory: WebAssembly.Memory, run: (length: number) => void}} */
  let engine;
  try {
    engine = /** @type {any} */ (await WebAssembly.instantiate(module, { worker })).exports;
    engine.run(json.length);
  } catch (error) {
    // A panic has said what it was. Rust says nothing when it cannot allocate.
    const cause = error instanceof WebAssembly.RuntimeError ? "it ran out of memory" : error;
    const message = `the engine could not finish: ${cause}`;
    const help = "the cltlb command has more room than a page";
    if (!hasFailed) postMessage({ kind: "failure", message, help, place: null });
  }
  postMessage({ kind: "done" });
}

async function compileEngine() {
  const gzipped = Uint8Array.from(atob(GZIPPED_ENGINE), (byte) => byte.charCodeAt(0));
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

class Engine {
  #module = compileEngine();
  #program = URL.createObjectURL(new Blob([`onmessage = ${work}`], { type: "text/javascript" }));
  /** @type {Worker | undefined} */
  #worker;

  /**
   * Ends the present run and starts another, whose last reply is `done`.
   * @param {EngineRequest} request
   * @param {(reply: Reply) => void} listen
   */
  run(request, listen) {
    this.stop();
    const worker = new Worker(this.#program);
    this.#worker = worker;
    /** @param {Reply} reply */
    const receive = (reply) => {
      if (worker !== this.#worker) return;
      if (reply.kind === "done") this.stop();
      listen(reply);
    };
    /** @param {unknown} cause */
    const fail = (cause) => {
      const message = `the engine could not start: ${cause}`;
      receive({ kind: "failure", message, help: "try a newer browser", place: null });
      receive({ kind: "done" });
    };
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => fail(event.message);
    this.#module.then((module) => worker.postMessage({ module, request })).catch(fail);
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
