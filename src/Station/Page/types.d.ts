// What the station's routes send. Only the type checker reads this.
type Verdict = "pass" | "inconclusive" | "fail" | "aborted" | "error";
type Child = Node | string | null | undefined | false;

interface Line {
  title: string;
  megahertz: string;
  value: string;
  against: string;
  margin: string;
  verdict: Verdict;
  words: string;
}
interface Cause {
  likelihood: string;
  finding: string;
  check: string;
}

interface Outcome {
  verdict: Verdict;
  compliance: Verdict | null;
  design: Verdict | null;
  headline: string;
  simulated: boolean;
  board: string;
  serial: string;
  problems: { verdict: Verdict; names: string; why: string }[];
  diagnosis: Cause[];
  advice: string | null;
  forecast: { text: string } | null;
  not_tested: string[];
  notes: string[];
  lines: Line[];
  workbook: string | null;
  page: string | null;
  folder: string;
  sequence: string;
  retest: string | null;
  can_resume: boolean;
}

interface Activity {
  order: Record<string, string | boolean | null>;
  simulated: boolean;
  error?: string | null;
}
interface Sweep {
  verdict: Verdict;
  error_hz: number | null;
  error_share: number | null;
  lines: Line[];
  diagnosis: Cause[];
  advice: string;
  smith: string;
  s11: string;
}
interface Instrument {
  role: string;
  resource: string;
  identity: string | null;
  driver: string | null;
  findings: string[];
  problem: string | null;
}

interface LiveLevel {
  frequency_hz: number;
  now_dbuv_m: number;
  held_dbuv_m: number;
}

interface Step {
  title: string;
  state: string;
  verdict?: Verdict | null;
  can_repeat: boolean;
}
interface CutOff {
  folder: string;
  serial?: string;
  board?: string;
  still_powered?: string | null;
  problem?: string;
}

interface State {
  revision: number;
  lost?: boolean;
  recovery?: Activity & { runs: CutOff[] };
  busy?: "recovery" | "run" | "tune" | "check" | "calibrate" | null;
  outage?: string | null;
  prompt?: {
    id: number;
    kind: string;
    text: string;
    lines: string[];
    turns: boolean;
    number: number;
    of: number;
  } | null;
  run?: Activity & {
    steps?: Step[];
    retest?: string | null;
    warnings?: string[];
    lines?: Line[];
    plot?: string;
    expected?: string;
    turning?: LiveLevel[];
    reporting?: boolean;
    outcome?: Outcome;
  };
  tune?: Activity & { sweep?: Sweep };
  check?: Activity & { instruments?: Instrument[]; path?: string[] };
  calibrate?: Activity & { result?: string };
}

interface PastRun {
  started: string;
  serial: string;
  board: string;
  verdict: Verdict;
  marginal: boolean;
  simulated: boolean;
  worst_margin_db: number | null;
  notes: string;
  station: string;
  folder: string;
  here: boolean;
  can_resume: boolean;
  sequence: string;
  operator: string;
  lot: string;
  retest: boolean;
}
interface Statistics {
  simulated: boolean;
  boards: number;
  passed_first_time: number;
  first_pass_yield: number | null;
  failures: { title: string; boards: number }[];
  capabilities: { board: string; title: string; boards: number; mean_margin_db: number; cpk: number | null }[];
}
