import { badge, byId, fill, table, tag, tone } from "./dom.js";

const SIGNS = { pass: "✓", fail: "✕", inconclusive: "?", aborted: "■", error: "!" };

/** The worst problems are spelt out, and the rest are folded under them. The table lists them all. */
const MOST_SHOWN = 2;
const MOST_UNFOLDED = 8;

/** @param {string} id @param {string} word @param {string} detail */
export function showWaiting(id, word, detail) {
  byId(id).className = "verdict";
  fill(id, [tag("strong", [word]), tag("div", [tag("p", [detail])])]);
}

/** @param {string} id @param {Outcome} outcome */
export function showVerdict(id, outcome) {
  const [word, ...qualifiers] = outcome.headline.split(" ");
  const said = (/** @type {Verdict | null} */ verdict) => verdict ?? "not tested";
  byId(id).className = `verdict final ${tone(outcome.verdict)}`;
  fill(id, [
    tag(word.length > 5 ? "strong.long" : "strong", [`${SIGNS[outcome.verdict]} ${word}`]),
    tag("div", [
      qualifiers.length > 0 && tag("p.who", [qualifiers.join(" ")]),
      tag("p.who", [
        outcome.serial || outcome.board,
        outcome.retest && tag("span.retest", ["RETEST"], { title: outcome.retest }),
      ]),
      tag("p", [`${outcome.simulated ? "SIMULATED · " : ""}${outcome.board} · ${outcome.sequence}`]),
      tag("p", [`Compliance: ${said(outcome.compliance)} · Design: ${said(outcome.design)}`]),
    ]),
    tag("nav", [
      outcome.can_resume && tag("button", ["Resume"], { "data-resume": outcome.folder }),
      outcome.page && tag("a.button", ["Issue report"], { href: `#issue/${outcome.folder}` }),
      outcome.workbook && tag("a.button", ["Workbook"], { href: outcome.workbook }),
      outcome.page && tag("a.button", ["Full report"], { href: outcome.page, target: "_blank" }),
    ]),
  ]);
}

/** @param {Cause[]} causes */
export const causeLines = (causes) =>
  causes.map((cause) => tag("p", [tag("b", [`Cause, ${cause.likelihood}: `]), `${cause.finding} ${cause.check}`]));

/** @param {Outcome} outcome @param {boolean} unfolded */
export function findings(outcome, unfolded) {
  const problem = (/** @type {Outcome["problems"][0]} */ one) =>
    tag(one.verdict === "fail" ? "p.failure" : "p", [badge(one.verdict), " ", tag("b", [`${one.names}: `]), one.why]);
  const shown = unfolded ? MOST_UNFOLDED : MOST_SHOWN;
  const [first, rest] = [outcome.problems.slice(0, shown), outcome.problems.slice(shown)];
  return [
    ...first.map(problem),
    rest.length > 0 && tag("details", [tag("summary", [`${rest.length} more did not pass`]), ...rest.map(problem)]),
    outcome.retest && tag("p", [tag("b", ["Retest: "]), outcome.retest]),
    outcome.forecast && tag("p", [tag("b", ["At a test house: "]), outcome.forecast.text]),
    ...causeLines(outcome.diagnosis),
    outcome.advice && tag("p", [tag("b", ["What to do: "]), outcome.advice]),
    tag(
      "details",
      [
        tag("summary", [
          `Not tested (${outcome.not_tested.length}) and notes. This is pre-compliance, not certification.`,
        ]),
        ...outcome.not_tested.map((item) => tag("p", [`Not tested: ${item}`])),
        ...outcome.notes.map((note) => tag("p.hint", [note])),
      ],
      unfolded ? { open: "" } : {},
    ),
  ];
}

/** Whatever did not pass comes first, in the station's order: the worst on top. @param {Line[]} lines */
export function resultTable(lines) {
  const sorted = [
    ...lines.filter((line) => line.verdict !== "pass"),
    ...lines.filter((line) => line.verdict === "pass"),
  ];
  /** @param {Line} line */
  function cells(line) {
    const tone = line.verdict === "fail" ? "span.failure" : "span";
    /** @param {string} text @param {string} beneath */
    const twoLines = (text, beneath) => tag(tone, [text, beneath && tag("small", [beneath])]);
    return [
      twoLines(line.title, line.megahertz && `${line.megahertz} MHz`),
      twoLines(line.value, line.against),
      tag(tone, [line.margin]),
      badge(line.verdict, line.words.replace("PASS (MARGINAL)", "MARGINAL")),
    ];
  }
  return lines.length > 0 && table(["Result", ">Value, limit", ">Margin", "<Verdict"], sorted.map(cells));
}
