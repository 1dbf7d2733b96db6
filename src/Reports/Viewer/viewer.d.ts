// What PlotViewer.Figures gives. Only the type checker reads this.
type PlotPoint = [megahertz: number, level: number];

interface Plot {
  name: string;
  unit: string;
  pieces: PlotPoint[][];
  guides: { name: string; points: PlotPoint[] }[];
  marks: { mhz: number; level: number; verdict: string; title: string; margin: string }[];
}
interface Figures {
  run: string;
  plots: Plot[];
}

declare const echarts: any;
