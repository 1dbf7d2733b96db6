// A plot that can be zoomed and read, for the station's page and the one-file report. It is a plain script, as a
// report that is opened from a disk can load no module.

/** Okabe and Ito's palette, as in the printed plots. */
const PLOT_COLOURS = { measured: "#0072B2", earlier: "#888888", guides: ["#D55E00", "#E69F00"], mark: "#009E73" };

/** The cursor reads the highest point within this many pixels. */
const CURSOR_PIXELS = 4;

/** Little lies under this frequency, in MHz, so a scan opens above it. */
const USUAL_START_MHZ = 30;

/** @param {string} name @param {Record<string, unknown>} properties @param {(Node | string)[]} children */
function plotElement(name, properties = {}, children = []) {
  const element = document.createElement(name);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** Each piece ends in a gap, so that no line joins two sweeps. @param {Plot} plot */
const joinedPieces = (plot) => plot.pieces.flatMap((piece) => [...piece, [piece.at(-1)?.[0], "-"]]);

/** @param {string} name @param {unknown[]} data @param {string} color @param {object} style */
const plotLine = (name, data, color, style = {}) => ({
  name,
  data,
  color,
  type: "line",
  symbol: "none",
  silent: true,
  lineStyle: { width: 1, ...style },
});

/** @param {Plot["marks"][0]} mark */
function plotMark(mark) {
  const fails = mark.verdict === "fail";
  const color = fails ? "#b81d10" : mark.verdict === "pass" ? PLOT_COLOURS.mark : "#8f6200";
  const words = `${mark.mhz.toFixed(1)} MHz, ${mark.margin}`;
  const ink = { color, fontWeight: "bold", fontSize: 11, backgroundColor: "#ffffffe0", padding: 2 };
  return {
    value: [mark.mhz, mark.level],
    symbol: fails ? "diamond" : "circle",
    symbolSize: fails ? 12 : 6,
    itemStyle: { color, opacity: 1 },
    label: { show: fails, formatter: () => words, position: "left", ...ink },
  };
}

/** Lists the failures' labels down from the top of the plot, each with a line to its mark. @param {Plot["marks"]} marks */
function stacked(marks) {
  const [TOP, LINE, CLEAR] = [56, 16, 14];
  const failures = marks.filter((mark) => mark.verdict === "fail").sort((a, b) => b.mhz - a.mhz);
  return (/** @type {{ dataIndex: number, rect: { x: number }, labelRect: { width: number } }} */ label) => ({
    x: Math.max(label.rect.x - CLEAR, label.labelRect.width + TOP),
    align: "right",
    y: TOP + LINE * failures.indexOf(marks[label.dataIndex]),
  });
}

/** @param {Plot} plot @param {boolean} isLog @param {{ run: string, plot: Plot } | null} earlier */
function plotOption(plot, isLog, earlier) {
  const all = plot.pieces.flat();
  const from = all.reduce((least, point) => Math.min(least, point[0]), Infinity);
  const to = all.reduce((most, point) => Math.max(most, point[0]), 0);
  const isWide = from < USUAL_START_MHZ && to > 2 * USUAL_START_MHZ;
  const levels = [...all, ...plot.marks.map((mark) => [mark.mhz, mark.level])].map((point) => point[1]);
  const highest = levels.reduce((most, level) => Math.max(most, level), -Infinity);
  return {
    animation: false,
    grid: { left: 48, right: 18, top: 46, bottom: 38 },
    legend: { top: 0, itemHeight: 8, textStyle: { fontSize: 11 } },
    xAxis: {
      type: isLog ? "log" : "value",
      min: from,
      max: to,
      name: "MHz",
      nameLocation: "middle",
      nameGap: 22,
      minorSplitLine: { show: isLog },
      axisLine: { onZero: false },
      axisLabel: { hideOverlap: true, formatter: (/** @type {number} */ mhz) => `${Number(mhz.toPrecision(5))}` },
      axisPointer: { show: true, snap: false, triggerTooltip: false, label: { show: false } },
    },
    yAxis: { name: plot.unit, scale: true, max: plot.marks.length > 0 ? 10 * Math.ceil(highest / 10 + 1.5) : null },
    dataZoom: [{ type: "inside", filterMode: "none", startValue: isWide ? USUAL_START_MHZ : from, endValue: to }],
    series: [
      earlier && plotLine(earlier.run, joinedPieces(earlier.plot), PLOT_COLOURS.earlier),
      plotLine("Measured", joinedPieces(plot), PLOT_COLOURS.measured),
      ...plot.guides.map((guide, i) =>
        plotLine(guide.name, guide.points, PLOT_COLOURS.guides[i], { width: 1.3, type: i > 0 ? "dashed" : "solid" }),
      ),
      plot.marks.length > 0 && {
        name: "Judged",
        type: "scatter",
        color: PLOT_COLOURS.mark,
        data: plot.marks.map(plotMark),
        z: 5,
        labelLine: { show: true, lineStyle: { color: "#b81d10" } },
        labelLayout: stacked(plot.marks),
      },
    ].filter(Boolean),
  };
}

/** What lies between two frequencies, in words. @param {Plot} plot @param {Plot | undefined} earlier @param {number} from @param {number} to */
function plotReading(plot, earlier, from, to) {
  const middle = (from + to) / 2;
  /** @param {PlotPoint[]} points @param {number} mhz */
  const nearest = (points, mhz) =>
    points.reduce((best, point) => (Math.abs(point[0] - mhz) < Math.abs(best[0] - mhz) ? point : best));
  /** @param {Plot} one */
  function read(one) {
    const points = one.pieces.flat();
    const within = points.filter((point) => point[0] >= from && point[0] <= to);
    return within.length > 0
      ? within.reduce((best, point) => (point[1] > best[1] ? point : best))
      : nearest(points, middle);
  }
  /** @param {PlotPoint[]} points @param {number} mhz */
  function along(points, mhz) {
    const next = points.findIndex((point) => point[0] >= mhz);
    if (next <= 0) return nearest(points, mhz)[1];
    const [before, after] = [points[next - 1], points[next]];
    return before[1] + ((after[1] - before[1]) * (mhz - before[0])) / (after[0] - before[0]);
  }
  const [mhz, level] = read(plot);
  const guides = plot.guides.filter((guide) => guide.points.length > 0);
  return [
    `${mhz.toFixed(3)} MHz: ${level.toFixed(1)} ${plot.unit}`,
    ...guides.map((guide) => `${guide.name} ${along(guide.points, mhz).toFixed(1)}`),
    earlier && `Overlaid ${read(earlier)[1].toFixed(1)}`,
    ...plot.marks.filter((mark) => mark.mhz >= from && mark.mhz <= to).map((mark) => `${mark.title} ${mark.margin}`),
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * Draws a run's plots in an element, in place of what it holds.
 * @param {HTMLElement} home @param {Figures} figures @param {number} height In pixels.
 * @param {HTMLElement} chooser The control with which the user picks a run to overlay.
 * @returns {(earlier: Figures | null) => void} Overlays that run.
 */
function showPlots(home, figures, height, chooser) {
  const plots = figures.plots.filter((plot) => plot.pieces.some((piece) => piece.length > 0));
  const which = /** @type {HTMLSelectElement} */ (
    plotElement(
      "select",
      { ariaLabel: "Plot" },
      plots.map((plot) => new Option(plot.name)),
    )
  );
  const log = /** @type {HTMLInputElement} */ (plotElement("input", { type: "checkbox", checked: true }));
  const reset = plotElement("button", { type: "button" }, ["Reset"]);
  const canvas = plotElement("div", { className: "canvas", role: "img", ariaLabel: `Plots of ${figures.run}` });
  const readout = plotElement("p", { className: "readout" }, [
    "Point to read a level. Scroll to zoom, and drag to move.",
  ]);
  const controls = [which, plotElement("label", { className: "check" }, [log, "Log frequency"]), reset, chooser];
  for (const old of home.querySelectorAll(".canvas")) echarts.dispose(old);
  home.replaceChildren(
    ...(plots.length > 0 ? [plotElement("div", { className: "controls" }, controls), canvas, readout] : []),
  );
  if (plots.length === 0) return () => {};

  canvas.style.height = `${height}px`;
  const chart = echarts.init(canvas);
  /** @type {Figures | null} */
  let overlaid = null;
  const shown = () => plots[which.selectedIndex];
  const other = () => overlaid?.plots.find((plot) => plot.name === shown().name && plot.pieces.flat().length > 0);
  function draw() {
    const plot = other();
    chart.setOption(plotOption(shown(), log.checked, overlaid && plot ? { run: overlaid.run, plot } : null), true);
  }
  which.onchange = () => {
    log.checked = shown().guides[0]?.name !== "Model";
    draw();
  };
  log.onchange = reset.onclick = draw;
  chart.getZr().on("mousemove", (/** @type {MouseEvent} */ { offsetX, offsetY }) => {
    if (!chart.containPixel("grid", [offsetX, offsetY])) return;
    const at = (/** @type {number} */ pixel) => chart.convertFromPixel({ xAxisIndex: 0 }, pixel);
    readout.textContent = plotReading(shown(), other(), at(offsetX - CURSOR_PIXELS), at(offsetX + CURSOR_PIXELS));
  });
  new ResizeObserver(() => chart.isDisposed() || chart.resize()).observe(canvas);
  which.dispatchEvent(new Event("change"));
  return (earlier) => {
    overlaid = earlier;
    draw();
  };
}

/** A report holds its own figures, and takes those to overlay from another report's file. */
function showReportPlots() {
  const figuresIn = (/** @type {Document} */ page) => JSON.parse(page.getElementById("figures")?.textContent ?? "null");
  const home = document.getElementById("viewer");
  if (!home || !figuresIn(document)) return;
  const file = /** @type {HTMLInputElement} */ (plotElement("input", { type: "file", accept: ".html" }));
  const overlay = showPlots(
    home,
    figuresIn(document),
    440,
    plotElement("label", {}, ["Overlay another report ", file]),
  );
  file.onchange = async () => {
    const earlier = figuresIn(new DOMParser().parseFromString((await file.files?.[0]?.text()) ?? "", "text/html"));
    overlay(earlier);
    if (!earlier)
      home.querySelector(".readout")?.replaceChildren("That is no report with plots. Choose a run's report.html.");
  };
}

showReportPlots();
