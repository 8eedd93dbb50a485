// Shows the start page or the board, whichever the server is at.

import { OUTDATED, Problem } from "./api.js";
import "./beds.js";
import { byId, element } from "./dom.js";
import "./drag.js";
import "./figures.js";
import "./inspector.js";
import "./keys.js";
import "./lists.js";
import "./notices.js";
import "./print.js";
import "./proposal.js";
import { showStart } from "./start.js";
import { state } from "./state.js";
import { catchUp } from "./sync.js";
import { drawToolbarWith } from "./toolbar.js";
import "./views.js";
import "./waiting.js";

/** How often the server is asked for news. */
const ASK_EVERY_MS = 400;

const stopped = element(
  "p",
  { id: "stopped", role: "alert" },
  "sdors has stopped. All your changes are saved. Start it again, and use the new address that it gives.",
);

async function showStage() {
  const isOpen = await catchUp();
  const [board, start] = [byId("board"), byId("start")];
  if (isOpen && board.hidden) {
    [board.hidden, start.hidden] = [false, true];
  } else if (!isOpen && start.hidden) {
    await showStart(showStage);
    [board.hidden, start.hidden] = [true, false];
  }
  document.title = isOpen ? `${state.plan.name} – sdors` : "sdors";
}

async function keepUp() {
  try {
    await showStage();
    stopped.remove();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status !== OUTDATED && !stopped.isConnected) document.body.prepend(stopped);
  } finally {
    setTimeout(keepUp, ASK_EVERY_MS);
  }
}

// A file that is dropped beside its place would otherwise replace the page.
for (const kind of ["dragover", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (event instanceof DragEvent && event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}

drawToolbarWith(showStage);
keepUp();
