// One table on the start page: where it is dropped, and its columns with their faults.

import { button, classes, element, menu } from "./dom.js";
import { count } from "./words.js";

const ENDINGS = ".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods";

/** @param {Slot} slot @param {(slot: Slot, file: File) => void} take */
export function dropZone(slot, take) {
  const input = element("input", { type: "file", accept: ENDINGS, "data-key": `file-${slot.table}` });
  const zone = element(
    "label",
    { class: classes("zone", slot.file !== null && "filled"), "data-table": slot.table },
    element("b", {}, slot.title, !slot.is_required && element("small", {}, " optional")),
    element("span", {}, slot.about),
    element("em", {}, slot.file ? `✓ ${slot.file.name}` : "Drop a file here, or choose one"),
    input,
  );
  const takeFirst = (/** @type {FileList | null | undefined} */ files) => files?.[0] && take(slot, files[0]);
  input.addEventListener("change", () => {
    takeFirst(input.files);
    // So that the same file counts as a change, once it is mended.
    input.value = "";
  });
  zone.addEventListener("dragover", () => zone.classList.add("target"));
  zone.addEventListener("dragleave", () => zone.classList.remove("target"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("target");
    takeFirst(event.dataTransfer?.files);
  });
  return zone;
}

/** @param {Note[]} all */
export function notes(all) {
  const item = (/** @type {Note} */ { is_fault, text }) =>
    element("li", { class: is_fault ? "fault" : "caution" }, `${is_fault ? "✕" : "!"} ${text}`);
  return all.length > 0 && element("ul", { class: "notes" }, all.map(item));
}

/** @param {Slot} slot @param {TableFile} file @param {(edit: Edit) => void} edit */
export function fileSection({ table, title }, file, edit) {
  const sheets = file.sheets.map((value) => ({ value, label: value }));
  const chooseSheet = (/** @type {string} */ sheet) => edit({ kind: "sheet", table, sheet });
  const notesAt = (/** @type {number | null} */ row, /** @type {number | null} */ at) =>
    notes(file.notes.filter((note) => note.row === row && note.at === at));
  const meanings = [
    { value: "", label: "Not used" },
    ...file.meanings.map(({ column, label }) => ({ value: column, label })),
  ];
  const heading = (/** @type {string} */ text, /** @type {number} */ at) => {
    const choose = (/** @type {string} */ column) =>
      edit({ kind: "column", table, at, column: column || null });
    const about = {
      "aria-label": `Meaning of ${text} in the ${title.toLowerCase()}`,
      "data-key": `column-${table}-${at}`,
      disabled: text === "",
    };
    const kind = classes(file.columns[at] === null && "unused");
    return element(
      "th",
      { scope: "col", class: kind },
      text || "No heading",
      menu(meanings, file.columns[at] ?? "", choose, about),
      notesAt(null, at),
    );
  };
  const row = (/** @type {TableFile["rows"][0]} */ { number, cells }) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, String(number), notesAt(number, null)),
      cells.map((text, at) =>
        element("td", { class: classes(file.columns[at] === null && "unused") }, text, notesAt(number, at)),
      ),
    );
  const head = element(
    "thead",
    {},
    element("tr", {}, element("th", { scope: "col" }, "Row"), file.headings.map(heading)),
  );
  return element(
    "div",
    { class: "file", "data-table": table },
    element(
      "div",
      { class: "about" },
      element("h3", {}, title, element("small", {}, `${file.name}, ${count(file.row_count, "row")}`)),
      sheets.length > 1 &&
        element(
          "label",
          {},
          "Sheet ",
          menu(sheets, file.sheet ?? "", chooseSheet, { "data-key": `sheet-${table}` }),
        ),
      button("Remove", () => edit({ kind: "remove", table }), {
        "aria-label": `Remove the ${title.toLowerCase()}`,
      }),
    ),
    notesAt(null, null),
    element(
      "div",
      { class: "samples" },
      element("table", {}, head, element("tbody", {}, file.rows.map(row))),
    ),
    file.notes_left_out > 0 &&
      element("p", {}, `And ${count(file.notes_left_out, "more note")} further down.`),
  );
}
