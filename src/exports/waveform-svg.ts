import type { SampleBlock } from "../solver/sampler.js";
import type { Summary } from "../stream/simulation.js";
import type { Column } from "./csv.js";
import { ThinnedSeries } from "./thinned-series.js";
import type { Chart } from "./svg-chart.js";
import { displayUnit, svgSheet } from "./svg-sheet.js";

/** At least half are filled, which is more than a chart has pixels. */
const BUCKETS = 2000;
const CHART_HEIGHT = 220;

/** The three phases share a chart, and so do the six valves. */
const familyOf = (name: string): string => name.replace(/^(phase|line|valve)\.\w+\./, "$1.*.");

/** Draws a run of any length in fixed memory, keeping every peak of its samples. */
export class WaveformPlot {
  private readonly lines: ThinnedSeries[];

  constructor(private readonly signals: readonly Column[]) {
    this.lines = signals.map(() => new ThinnedSeries(BUCKETS));
  }

  add({ time, signals }: SampleBlock): void {
    this.lines.forEach((line, s) => {
      const values = signals[this.signals[s].name];
      for (let i = 0; i < time.length; i++) line.add(time[i], values[i]);
    });
  }

  svg({ sixpulse, name, scenario }: Summary): string {
    const traces = this.signals.map((signal, s) => ({ ...signal, ...this.lines[s].points() }));
    const times = traces.flatMap(({ x }) => x.slice(0, 1).concat(x.slice(-1)));
    const [first, last] = [Math.min(...times), Math.max(...times)];
    const [timeUnit, perSecond] = last < 0.1 ? ["ms", 1000] : ["s", 1];
    const range = last > first ? ([first * perSecond, last * perSecond] as const) : undefined;
    const charts = [...new Set(traces.map((trace) => familyOf(trace.name)))].map((family): Chart => {
      const members = traces.filter((trace) => familyOf(trace.name) === family);
      const { unit, convert } = displayUnit(members[0].unit);
      return {
        title: members.length > 1 ? family : members[0].name,
        xAxis: { label: "time", unit: timeUnit, range },
        yAxis: { label: family.split(".").at(-1)!, unit },
        series: members.map(({ name, x, y }) => ({ label: name, x: x.map((t) => t * perSecond), y: y.map(convert) })),
      };
    });
    return svgSheet(name ?? "Run", charts, CHART_HEIGHT, { sixpulse, scenario });
  }
}
