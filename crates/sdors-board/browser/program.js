// The sdors command and Chromium, for the tests and the benchmark.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";

export const ROOT = path.resolve(import.meta.dirname, "../../..");
export const VIEWPORT = { width: 1366, height: 768 };

function onPath(name) {
  const places = process.env.PATH.split(path.delimiter).map((folder) => path.resolve(folder, name));
  return places.find(existsSync) ?? name;
}

export const launchOptions = {
  executablePath: onPath(process.env.SDORS_TEST_CHROMIUM ?? "chromium"),
  args: ["--disable-gpu", "--disable-quic"],
};

export class Program {
  #running = [];

  /** It is run in `folder`. */
  constructor(profile, folder) {
    this.binary = process.env.SDORS_TEST_BINARY ?? path.join(ROOT, "target", profile, "sdors");
    this.folder = folder;
  }

  run(...words) {
    const options = { cwd: this.folder, stdio: ["ignore", "pipe", "pipe"], maxBuffer: Infinity };
    return execFileSync(this.binary, words, options);
  }

  json(...words) {
    return JSON.parse(this.run(...words, "--json"));
  }

  /** Starts a board, and returns its address. */
  async board(...words) {
    const child = spawn(this.binary, ["board", "--no-open", ...words], { cwd: this.folder });
    this.#running.push(child);
    let errors = "";
    child.stderr.on("data", (text) => (errors += text));
    for await (const line of createInterface(child.stdout)) return line;
    throw new Error(`the board did not start: ${errors}`);
  }

  async kill() {
    for (const child of this.#running.splice(0).filter((child) => child.exitCode === null)) {
      child.kill("SIGKILL");
      await once(child, "exit");
    }
  }
}
