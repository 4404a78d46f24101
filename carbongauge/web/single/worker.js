// Runs carbongauge by Pyodide, away from the page's own thread, one request at a time.

import { loadPyodide } from "pyodide";
// @ts-expect-error It has no types.
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { install } from "./install.js";

/**
 * @typedef {{route: string, query: string, body: Blob}} Order
 * @typedef {{status: number, body: Blob, download: string}} Answer
 * @typedef {{ready: true} | {done: number, total: number} | {answer: Answer} | {fault: string}} Message
 */

const INDEX = "memory:/";
const tell = (/** @type {Message} */ message) => postMessage(message);

/** @param {{wasm: Blob, stdlib: Blob, app: Blob, lock: string}} parts The first three are gzipped. */
export async function start({ wasm, stdlib, app, lock }) {
  const unpacked = (/** @type {Blob} */ blob, type = "application/zip") =>
    new Response(blob.stream().pipeThrough(new DecompressionStream("gzip")), { headers: { "Content-Type": type } });
  // Pyodide fetches these two files. Nothing else can be fetched here at all.
  /** @type {Record<string, Response>} */
  const files = { "pyodide.asm.wasm": unpacked(wasm, "application/wasm"), "python_stdlib.zip": unpacked(stdlib) };
  globalThis.fetch = async (address) => files[String(address).slice(INDEX.length)];
  const [pyodide, zip] = await Promise.all([
    loadPyodide({ indexURL: INDEX, createPyodideModule, lockFileContents: lock }),
    unpacked(app).arrayBuffer(),
  ]);
  install(pyodide, new Uint8Array(zip));
  const page = pyodide.pyimport("carbongauge.web.in_browser").BrowserSite();

  /** @param {Order} order */
  async function answer({ route, query, body }) {
    const reader = new FileReaderSync();
    const read = (/** @type {number} */ from, /** @type {number} */ to) => reader.readAsArrayBuffer(body.slice(from, to));
    const progress = (/** @type {number} */ done, /** @type {number} */ total) => tell({ done, total });
    const reply = await page.answer(route, query, body.size, read, progress);
    const [bytes, status, download] = reply.toJs();
    reply.destroy();
    if (!download.endsWith(".docx")) return { status, download, body: new Blob([bytes]) };
    const { wordReport } = await import("./report.js");
    return { status, download, body: await wordReport(JSON.parse(new TextDecoder().decode(bytes))) };
  }

  globalThis.onmessage = async ({ data }) => {
    try {
      tell({ answer: await answer(data) });
      page.tidy();
    } catch (fault) {
      tell({ fault: String(fault) });
    }
  };
  tell({ ready: true });
}
