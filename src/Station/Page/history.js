import { api, badge, byId, enable, fill, formOf, onSubmit, table, tag } from "./dom.js";

/** @type {PastRun[]} */
let runs = [];
let [query, next, searches] = ["", "", 0];

const ticked = () => [...byId("runs").querySelectorAll("input:checked")].map((box) => box.getAttribute("value") ?? "");

/** @param {number | null} value */
const decibels = (value) => (value === null ? "" : `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(1)} dB`);

/** @param {PastRun} run */
const row = (run) => [
  run.here && tag("input", [], { type: "checkbox", value: run.folder, "aria-label": `Overlay ${run.folder}` }),
  new Date(run.started).toLocaleString("sv-SE").slice(0, 16),
  tag("span", [run.serial, run.retest && tag("small", ["retest"])], { title: run.notes }),
  tag("span", [run.board, tag("small", [run.sequence])]),
  tag("span", [run.operator, run.lot && tag("small", [`lot ${run.lot}`])]),
  decibels(run.worst_margin_db),
  tag("span", [
    badge(run.verdict, run.marginal ? "MARGINAL" : undefined),
    " ",
    run.simulated && tag("small", [tag("span.tag", ["SIMULATED"])]),
  ]),
  run.here
    ? tag("span", [
        tag("a", ["Report"], { href: `/runs/${run.folder}/latest.html`, target: "_blank" }),
        " · ",
        tag("a", ["Workbook"], { href: `/runs/${run.folder}/latest.xlsx` }),
        tag("small", [
          tag("a", ["Issue"], { href: `#issue/${run.folder}` }),
          run.can_resume && tag("button", ["Resume"], { "data-resume": run.folder }),
        ]),
      ])
    : `on ${run.station}`,
];

/** @param {number} share */
function bar(share) {
  const element = tag("span.bar");
  element.style.width = `${130 * share}px`;
  return element;
}

/** @param {Statistics} statistics */
function showStatistics({
  simulated,
  boards,
  passed_first_time: passed,
  first_pass_yield: share,
  failures,
  capabilities,
}) {
  fill(
    "statistics",
    share === null
      ? [
          tag("p.card.hint", [
            simulated
              ? "No simulated board matches."
              : "No real board matches. Simulated runs never count in real statistics; tick “Simulated only” to see theirs.",
          ]),
        ]
      : [
          tag("section.card", [
            tag("h2", [`${simulated ? "SIMULATED · " : ""}First-pass yield`]),
            tag("span.figure", [`${(100 * share).toFixed(1)} %`]),
            tag("p.hint", [`${passed} of ${boards} boards passed their first test.`]),
          ]),
          failures.length > 0 &&
            tag("section.card.flush", [
              table(
                ["Commonest failures", "<", ">Boards"],
                failures.slice(0, 5).map((one) => [one.title, bar(one.boards / failures[0].boards), `${one.boards}`]),
              ),
            ]),
          tag("img.card.plot", [], {
            src: `/api/trend.png?${query}&at=${Date.now()}`,
            alt: "The worst margin of each run, oldest first",
          }),
          tag("section.card.flush", [
            table(
              ["Nearest the limits", "Board", ">Mean margin", ">Cpk"],
              capabilities
                .slice(0, 8)
                .map((one) => [one.title, one.board, decibels(one.mean_margin_db), one.cpk?.toFixed(2) ?? "–"]),
            ),
          ]),
        ],
  );
}

/** @param {string} after */
async function loadRuns(after) {
  const search = searches;
  const page = await api(`history?${query}&after=${encodeURIComponent(after)}`);
  if (search !== searches) return;
  [runs, next] = [after ? [...runs, ...page.runs] : page.runs, page.next];
  byId("runs").replaceChildren(
    runs.length > 0
      ? table(["<", "<Started", "Serial", "Board, sequence", "Operator", ">Margin", "<Verdict", "<"], runs.map(row))
      : tag("p.card.hint", ["No run matches."]),
  );
  byId("more").hidden = !next;
  enable("compare", false);
  fill("history-error", [page.warning]);
}

async function overlay() {
  const [b, a] = ticked();
  const pair = new URLSearchParams({ a, b });
  /** @type {{ rows: string[][], plots: string[] }} */
  const { rows, plots } = await api(`compare?${pair}`);
  fill("statistics", [
    ...plots.map((plot) =>
      tag("img.card.plot", [], { src: `/api/compare.png?${pair}&plot=${plot}`, alt: `The two runs overlaid: ${plot}` }),
    ),
    tag("section.card.flush", [
      table(
        ["Result", ">A", ">B", ">B − A"],
        rows.map((cells) => cells.slice(0, 4)),
      ),
    ]),
  ]);
}

/** @param {Error} error */
const complain = (error) => fill("history-error", [error.message]);

onSubmit("history-form", "history-error", async (data) => {
  const search = ++searches;
  query = new URLSearchParams([...data].map(([name, value]) => [name, String(value)])).toString();
  byId("lot").setAttribute("href", `/api/lot.xlsx?${query}`);
  await loadRuns("");
  const statistics = await api(`statistics?${query}`);
  if (search === searches) showStatistics(statistics);
});
byId("runs").addEventListener("change", () => enable("compare", ticked().length === 2));
byId("more").addEventListener("click", () => loadRuns(next).catch(complain));
byId("compare").addEventListener("click", () => overlay().catch(complain));

export const openHistory = () => formOf("history-form").requestSubmit();
