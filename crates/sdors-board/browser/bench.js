// Times the board against its targets: `npm run bench -- DIR`, where DIR has `trust/month` and `trust/backlog`.

import { chromium } from "@playwright/test";
import { chmodSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { launchOptions, Program, VIEWPORT } from "./program.js";

const OPENINGS = 5;
const PATIENTS = 60;
const SCROLLED_FRAMES = 300;
const PIXELS_PER_FRAME = 400;

const data = path.resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const sdors = new Program("release", mkdtempSync(path.join(tmpdir(), "sdors-bench-")));
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: VIEWPORT });

/** A copy of a plan, with its best known schedule on the board. */
function copy(name) {
  const folder = path.join(sdors.folder, name);
  cpSync(path.join(data, "trust", name), folder, { recursive: true });
  chmodSync(folder, 0o755);
  sdors.run("evaluate", name, `${name}/best.json`, "--out", "result");
  cpSync(path.join(sdors.folder, "result/result.json"), path.join(folder, "board.json"));
}

/** From the command's start, and from its printing the address, to the first frame that has the lists. */
async function open(name) {
  await sdors.kill();
  const started = performance.now();
  const address = await sdors.board(name);
  const read = performance.now();
  await page.goto(address);
  await page.waitForFunction(() => document.querySelector(".case") && document.querySelector(".waiter"));
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  return { reading: read - started, drawing: performance.now() - read };
}

/** Runs in the page. Each patient goes to a list in view that may take them, and is timed until that is painted. */
async function moveAndAsk(patients) {
  const [{ state }, { ask }, { move }] = await Promise.all(
    ["state", "sync", "actions"].map((name) => import(`./${name}.js`)),
  );
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = { moves: [], places: [], verdicts: [], fillers: [] };
  const timed = async (kind, work) => {
    const started = performance.now();
    const result = await work();
    times[kind].push(performance.now() - started);
    return result;
  };
  const inView = [...document.querySelectorAll(".list")].map((card) => Number(card.dataset.room));
  for (let turn = 0; turn < patients; turn += 1) {
    const patient = Math.floor((turn * state.plan.patients.length) / patients);
    await timed("places", () => ask("places", { patient }));
    await timed("fillers", () => ask("fillers", { room: inView[turn % inView.length] }));
    const verdicts = await timed("verdicts", () => ask("verdicts", { patient }));
    const to = inView.find((room) => verdicts[room].risk && room !== state.roomOf.get(patient));
    if (to !== undefined) await timed("moves", () => move({ patient, to }).then(painted));
  }
  return times;
}

/** Runs in the page, and gives the time of each frame. */
async function scroll([frames, pixels]) {
  const rows = document.querySelector("#waiting .rows");
  const times = [];
  for (let last = await new Promise(requestAnimationFrame); times.length < frames;) {
    rows.scrollTop += pixels;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

function row(what, target, times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
  console.log(`| ${what} | ${target} | ${times.length} | ${at(0.5)} | ${at(0.9)} | ${at(1)} |`);
}

try {
  ["month", "backlog"].forEach(copy);
  console.log(
    "| milliseconds | target | times | median | 9 in 10 | worst |\n| --- | ---: | ---: | ---: | ---: | ---: |",
  );
  const openings = [];
  while (openings.length < OPENINGS) openings.push(await open("month"));
  row(
    "month: reading the plan and its schedule",
    "-",
    openings.map(({ reading }) => reading),
  );
  row(
    "From then until the page is usable",
    1000,
    openings.map(({ drawing }) => drawing),
  );
  const times = await page.evaluate(moveAndAsk, PATIENTS);
  row("A move, until it is saved and painted", 50, times.moves);
  row("Ranked places", 200, times.places);
  row("Who fits a gap", "-", times.fillers);
  row("Every list's verdict on a patient", "-", times.verdicts);
  await open("backlog");
  row(
    "backlog: a frame while the waiting list scrolls",
    17,
    await page.evaluate(scroll, [SCROLLED_FRAMES, PIXELS_PER_FRAME]),
  );
} finally {
  await browser.close();
  await sdors.kill();
  rmSync(sdors.folder, { recursive: true });
}
