// Figures and names as the page words them.

const MINUTES_PER_HOUR = 60;
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} chance */
export function percent(chance) {
  return chance < 0.005 ? "<1%" : `${Math.round(100 * chance)}%`;
}

/** @param {number} number */
export function whole(number) {
  return WHOLE.format(number);
}

/** @param {number} number @param {string} thing */
export function count(number, thing) {
  return `${whole(number)} ${thing}${Math.round(number) === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

/** @param {...(string | false | null | undefined)} parts */
export function joined(...parts) {
  return parts.filter(Boolean).join(" · ");
}

/** @param {number} minutes */
export function clock(minutes) {
  const rounded = Math.round(minutes);
  const parts = [Math.floor(rounded / MINUTES_PER_HOUR), rounded % MINUTES_PER_HOUR];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** So many minutes after a room opens; with no clock times, as a length of time. @param {Room} room @param {number} minutes */
export function timeIn(room, minutes) {
  return room.start === null ? `+${clock(minutes)}` : clock(room.start + minutes);
}

/** @param {Room} room */
export function hours(room) {
  return room.start === null
    ? `${clock(room.minutes)} h`
    : `${clock(room.start)}–${clock(room.start + room.minutes)}`;
}

/** @param {Room} room */
export function roomName(room) {
  return room.hospital ? `${room.hospital}, ${room.title}` : room.title;
}

/** @param {Plan} plan @param {number | null} index */
export function place(plan, index) {
  if (index === null) return "the waiting list";
  const room = plan.rooms[index];
  return `${plan.days[room.day]}, ${roomName(room)}${room.start === null ? "" : ` at ${clock(room.start)}`}`;
}

/** @param {Patient} patient */
export function operation(patient) {
  return patient.procedure ?? patient.specialty ?? `${whole(patient.minutes)} min`;
}

/** @param {Plan} plan @param {Patient} patient */
export function deadline(plan, { due }) {
  if (due === null) return null;
  return due < 0 ? `${count(-due, "day")} overdue` : `due ${plan.days[due] ?? `in ${count(due, "day")}`}`;
}

/** @param {Risk} risk */
export function riskInWords(risk) {
  return `late ${percent(risk.late_chance)}, cancelled ${percent(risk.cancel_chance)}`;
}

/** @param {number} gap */
export function gapInWords(gap) {
  return gap === 0
    ? "the best possible"
    : `within ${(Math.ceil(1000 * gap) / 10).toFixed(1)}% of the best possible`;
}
