// What the routes give and take. Patients, rooms and days are indices into the plan's arrays.

interface Plan {
  edition: number;
  name: string;
  draft_file: string;
  can_close: boolean;
  warnings: string[];
  days: string[];
  rooms: Room[];
  patients: Patient[];
  headings: string[];
  beds: { ward: string; day: number; free: number; is_daytime: boolean }[];
}

interface Room {
  hospital: string | null;
  day: number;
  title: string;
  start: number | null;
  minutes: number;
  surgeons: string | null;
  specialty: string | null;
  is_shared: boolean;
  late_limit: number;
}

interface Patient {
  id: string;
  procedure: string | null;
  specialty: string | null;
  surgeons: string | null;
  urgency_name: string;
  urgency: number;
  days_waited: number | null;
  due: number | null;
  minutes: number;
  sd_minutes: number;
  basis: string | null;
  is_mandatory: boolean;
  is_fixed: boolean;
  cancel_limit: number;
  cells: string[];
}

interface List {
  room: number;
  surgeons: string | null;
  cases: Case[];
  late_chance: number;
  is_over_limit: boolean;
  ends_by: [number, number, number];
}

interface Case {
  patient: number;
  surgeon: string | null;
  expected_start: number;
  cancel_chance: number;
  is_over_limit: boolean;
}

interface Totals {
  headlines: { figure: string; words: string }[];
  cost: number;
}

interface Week extends Totals {
  revision: number;
  edition: number;
  can_undo: boolean;
  can_redo: boolean;
  is_solving: boolean;
  proposal: Proposal | null;
  notice: Notice | null;
  lists: List[];
  beds_taken: number[];
  pinned_patients: number[];
  withdrawn: number[];
  pinned_lists: number[];
  lost_rooms: number[];
}

interface Proposal {
  cause:
    | { kind: "solved"; gap: number | null }
    | { kind: "withdrawn"; patient: number }
    | { kind: "lost"; room: number };
  moved: Moved[];
  has_a_repair: boolean;
  before: Totals;
}

interface Moved {
  patient: number;
  from: number | null;
  to: number | null;
}

type Notice =
  | { kind: "solved"; gap: number | null }
  | { kind: "not_solved"; reason: string }
  | { kind: "read"; is_again: boolean; changes: string[] }
  | { kind: "unreadable"; faults: string[] };

interface Progress {
  seconds: number;
  time_limit: number;
  gap: number | null;
}

interface Status {
  revision: number | null;
  progress: Progress | null;
}

interface Step {
  patient: number;
  to: number | null;
  position?: number | null;
}

type Change =
  | { kind: "move"; moves: Step[] }
  | { kind: "pin_patient"; patient: number; is_pinned: boolean }
  | { kind: "pin_lists"; rooms: number[]; is_pinned: boolean }
  | { kind: "withdraw" | "reinstate"; patient: number }
  | { kind: "lose" | "regain"; room: number }
  | { kind: "solve"; seconds: number }
  | { kind: "accept" | "accept_unrepaired" | "discard" | "undo" | "redo" };

interface Risk {
  late_chance: number;
  cancel_chance: number;
  highest_cancel_chance: number;
  is_over_limit: boolean;
  surgeon: string | null;
}

type Verdict = { risk: Risk } | { refusal: string };

interface Suggestion {
  patient: number;
  room: number;
  risk: Risk;
  displaced: Step[];
  moves: Step[];
}

interface Start {
  folder: string;
  needs_a_name: boolean;
  plans: string[];
  slots: Slot[];
  fields: Field[];
  urgency: Scale | null;
  notes: Note[];
  summary: string | null;
}

interface Slot {
  table: string;
  title: string;
  about: string;
  is_required: boolean;
  most_mb: number;
  file: TableFile | null;
}

interface TableFile {
  name: string;
  sheets: string[];
  sheet: string | null;
  headings: string[];
  columns: (string | null)[];
  meanings: { column: string; label: string }[];
  row_count: number;
  rows: { number: number; cells: string[] }[];
  notes: Note[];
  notes_left_out: number;
}

interface Note {
  is_fault: boolean;
  row: number | null;
  at: number | null;
  text: string;
}

interface Choice {
  value: string;
  label: string;
}

type Field = { setting: string; label: string; value: string } & (
  { kind: "date" | "percent" } | { kind: "number"; unit: string } | { kind: "choice"; choices: Choice[] }
);

type Scale =
  { kind: "range"; least: number; most: number } | { kind: "labels"; labels: Record<string, number> };

type Edit =
  | { kind: "column"; table: string; at: number; column: string | null }
  | { kind: "sheet"; table: string; sheet: string }
  | { kind: "remove"; table: string }
  | { kind: "setting"; setting: string; value: string }
  | { kind: "urgency"; scale: Scale };
