// What the plain scripts offer to the modules, and the station's answers that the modules read.

type Child = Node | string | null | undefined | false;
type Column = (number | null)[];

interface Trend {
  span_s?: number;
  time_s: number[];
  records: number[];
  gap_before: boolean[];
  flags: Record<string, number>[];
  values: Record<string, Column | undefined>;
  swe_since_s?: Column;
}

interface LabelledTrend {
  label: string;
  trend: Trend;
}

interface SnowReading {
  value: number;
  time: string;
  flags: string[];
  low?: number;
  high?: number;
  since?: string;
  radar?: string;
  band?: string;
  incidence_deg?: number;
}

type Snow = Record<string, SnowReading | undefined>;

interface Plot {
  cursor: { drag: { x: boolean } };
  setSelect(box: { left: number; top: number; width: number; height: number }, isFinal: boolean): void;
}

declare function element(tag: string, properties?: object, ...children: (Child | Child[])[]): HTMLElement;

declare const Charts: {
  flagMeanings: Record<string, string | undefined>;
  utc(seconds: number): string;
};

declare const Views: {
  overTime(chart: object, trends: LabelledTrend[], key: string, more?: object): HTMLElement | null;
};

declare const View: {
  link(view: Record<string, string | null | undefined>): string;
};
