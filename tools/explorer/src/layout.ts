// The axes, panels, legend and colour bar of a plot as a Plotly layout.
import type { Layout } from 'plotly.js-dist-min';
import { extent, type Range } from './numbers';
import { field } from './payload';
import { titleOf, type Plot, type Series } from './plot';
import type { Zoom } from './thinning';
import { axisSuffix } from './traces';
import { escapeMarkup, powerOfTen, shortened, significant } from './typography';

const INK = '#1f2933';
const PADDING = 0.04;
const CHARACTER_WIDTH = 6.8;
const FRAME = {
  showline: true,
  mirror: true,
  linecolor: INK,
  ticks: 'outside',
  tickcolor: INK,
  ticklen: 4,
  showgrid: false,
  zeroline: false,
  ticklabeloverflow: 'allow', // spares Plotly from measuring every label
};

export interface LayoutOptions {
  width: number;
  palette: string[];
  zoom: Zoom;
  dragMode: 'zoom' | 'select' | 'lasso';
}

function titled(text: string) {
  return { text: escapeMarkup(text).replace('m/z', '<i>m/z</i>'), standoff: 8, font: { size: 13 } };
}

/** Spectra and chromatograms are wide, so a few of them are stacked. */
function gridOf({ panels, figure }: Plot): { columns: number; rows: number } {
  const wide = ['sticks', 'chromatogram'].includes(figure.layers[0].mark);
  const columns = panels.length > 3 ? Math.ceil(Math.sqrt(panels.length)) : wide ? 1 : panels.length;
  return { columns, rows: Math.ceil(panels.length / columns) };
}

function extentOf(plot: Plot, values: (series: Series) => ArrayLike<number>): Range {
  return plot.panels
    .flatMap((panel) => panel.series)
    .reduce<Range>((range, series) => extent(values(series), range), extent([]));
}

/** In axis coordinates, which on a logarithmic axis are logarithms. */
function axisRange(values: Range, log: boolean, padding: number): Range {
  if (values[0] > values[1]) return [0, 1];
  const [low, high] = log ? values.map(Math.log10) : values;
  const spare = high > low ? padding * (high - low) : 0.5;
  return [low - spare, high + spare];
}

function xRange(plot: Plot): Range {
  if (plot.categories.length > 0) return [-0.6, plot.categories.length - 0.4];
  const reach = plot.barWidth * plot.legend.length;
  const [low, high] = extent(
    plot.panels.flatMap((panel) => panel.rules),
    extentOf(plot, (series) => series.shape.x),
  );
  return axisRange([low - reach, high + reach], plot.figure.log_x, PADDING);
}

function yRange(plot: Plot): Range {
  const [low, high] = extentOf(plot, ({ shape }) => shape.boxes?.flat() ?? shape.y);
  const fromZero = ['bars', 'sticks', 'chromatogram', 'tree'].includes(plot.figure.layers[0].mark) && low >= 0;
  return fromZero ? [0, high > 0 ? high * (1 + PADDING) : 1] : axisRange([low, high], plot.figure.log_y, PADDING);
}

function fullRanges(plot: Plot): Range[] {
  const ranges = [xRange(plot), yRange(plot)];
  const span = Math.max(...ranges.map(([low, high]) => high - low));
  return plot.figure.same_span
    ? ranges.map(([low, high]) => [(low + high - span) / 2, (low + high + span) / 2])
    : ranges;
}

function numericAxis(range: Range, log: boolean, whole: boolean) {
  const span = range[1] - range[0];
  const everyOne = log ? span > 1.5 && span < 9 : whole && span > 1 && span < 6;
  return {
    ...FRAME,
    type: log ? 'log' : 'linear',
    range,
    exponentformat: 'power',
    minexponent: 4,
    dtick: everyOne ? 1 : undefined,
  };
}

function isWhole(plot: Plot, axis: 'x' | 'y' | 'color'): boolean {
  return plot.panels.every(({ series }) =>
    series.every(({ shape }) => !shape.boxes && shape[axis]?.every(Number.isInteger)),
  );
}

function colorAxis(plot: Plot, palette: string[]) {
  const [low, high] = extentOf(plot, (series) => series.shape.color ?? []);
  const reach = Math.max(-low, high);
  const [cmin, cmax] = axisRange(plot.divergingColor ? [-reach, reach] : [low, high], plot.logColor, 0);
  const decades = Array.from({ length: Math.ceil(cmax - cmin) + 2 }, (_, i) => Math.floor(cmin) + i);
  const values = decades.flatMap((decade) => (cmax - cmin < 2 ? [1, 2, 5] : [1]).map((factor) => ({ factor, decade })));
  const label = ({ factor, decade }: (typeof values)[number]) =>
    cmin > -4 && cmax < 4
      ? significant(factor * 10 ** decade, 1)
      : (factor > 1 ? `${factor}×` : '') + powerOfTen(decade);
  const ticks = plot.logColor
    ? { tickvals: values.map(({ factor, decade }) => decade + Math.log10(factor)), ticktext: values.map(label) }
    : { exponentformat: 'power', dtick: cmax - cmin < 6 && isWhole(plot, 'color') ? 1 : undefined };
  return {
    cmin,
    cmax,
    colorscale: palette.map((color, i) => [i / (palette.length - 1), color]),
    colorbar: {
      title: { ...titled(plot.colorTitle), side: 'right' },
      thickness: 12,
      outlinewidth: 0,
      ticks: 'outside',
      ypad: 0,
      ...ticks,
    },
  };
}

/** The angle of the category names, and the room that the x axis needs below it. */
function categoryLabels(plot: Plot, panelWidth: number) {
  const names = plot.categories.map((name) => shortened(name, 28));
  const widest = CHARACTER_WIDTH * Math.max(0, ...names.map((name) => name.length));
  const slot = panelWidth / names.length;
  const tickangle = widest + 4 <= slot ? 0 : slot > 17 && widest < 110 ? -45 : -90;
  const ticks = {
    tickvals: names.map((_, place) => place),
    ticktext: names.map(escapeMarkup),
    tickangle,
    tickfont: { size: Math.min(12, slot) },
  };
  return { ticks: names.length > 0 ? ticks : {}, room: 52 + widest * Math.sin((-tickangle * Math.PI) / 180) };
}

function scenes(plot: Plot, domainOf: (index: number) => object): Record<string, object> {
  const axis = (title: string) => ({
    title: { text: escapeMarkup(title), font: { size: 13 } },
    showspikes: false,
    gridcolor: '#cbd2d9',
    zeroline: false,
  });
  const scene = ({ xTitle, yTitle }: Plot['panels'][number], index: number) => ({
    domain: domainOf(index),
    xaxis: axis(xTitle),
    yaxis: axis(yTitle),
    zaxis: axis(titleOf(plot.table, plot.figure.z)),
    aspectmode: 'cube',
    camera: { eye: { x: -1.15, y: -1.65, z: 0.7 }, center: { x: 0, y: 0, z: -0.15 } },
    uirevision: 'kept',
  });
  return Object.fromEntries(plot.panels.map((panel, index) => [`scene${axisSuffix(index)}`, scene(panel, index)]));
}

export function layoutOf(plot: Plot, { width, palette, zoom, dragMode }: LayoutOptions): Partial<Layout> {
  const { figure, panels } = plot;
  const { columns, rows } = gridOf(plot);
  const [xFull, yFull] = fullRanges(plot);
  const hasKey = plot.colorTitle !== '' || plot.legend.some((entry) => entry.name);
  const labels = categoryLabels(plot, (width - (hasKey ? 190 : 90)) / columns);
  const margin = {
    l: yFull[1] >= 1e4 ? 90 : 68,
    r: plot.colorTitle ? 96 : 18,
    t: panels.length > 1 ? 26 : 12,
    b: figure.z ? 10 : labels.room,
  };
  const plotHeight = Math.max(figure.z ? 560 : 300, rows * 150);
  const ownTitles = panels.some((panel) => panel.xTitle !== panels[0].xTitle || panel.yTitle !== panels[0].yTitle);
  const gap = { x: (ownTitles ? 84 : 22) / (width - 200), y: (ownTitles ? 76 : 34) / plotHeight };
  const share = (place: number, count: number, space: number): Range => [
    (place * (1 + space)) / count,
    Math.min(1, ((place + 1) * (1 + space)) / count - space),
  ];
  const domainOf = (index: number) => ({
    x: share(index % columns, columns, gap.x),
    y: share(rows - 1 - Math.floor(index / columns), rows, gap.y),
  });

  const x = numericAxis(zoom.x ? axisRange(zoom.x, figure.log_x, 0) : xFull, figure.log_x, isWhole(plot, 'x'));
  const y = numericAxis(zoom.y ? axisRange(zoom.y, figure.log_y, 0) : yFull, figure.log_y, isWhole(plot, 'y'));
  const axes = panels.flatMap((panel, index) => {
    const suffix = axisSuffix(index);
    const atBottom = ownTitles || index + columns >= panels.length;
    const atLeft = ownTitles || index % columns === 0;
    const xTitle = ownTitles || index >= (rows - 1) * columns ? panel.xTitle : '';
    const yTitle = ownTitles || index === Math.floor((rows - 1) / 2) * columns ? panel.yTitle : '';
    return [
      [
        `xaxis${suffix}`,
        {
          ...x,
          ...labels.ticks,
          range: [...x.range],
          anchor: `y${suffix}`,
          domain: domainOf(index).x,
          showticklabels: atBottom,
          title: titled(xTitle),
        },
      ],
      [
        `yaxis${suffix}`,
        {
          ...y,
          range: [...y.range],
          anchor: `x${suffix}`,
          domain: domainOf(index).y,
          showticklabels: atLeft,
          title: titled(yTitle),
        },
      ],
    ] as const;
  });
  const headings = panels.map((panel, index) => {
    const domain = domainOf(index);
    const place = {
      x: (domain.x[0] + domain.x[1]) / 2,
      y: domain.y[1],
      xref: 'paper',
      yref: 'paper',
      xanchor: 'center',
      yanchor: 'bottom',
    };
    return { ...place, text: escapeMarkup(shortened(panel.title, Math.floor(width / columns / 8))), showarrow: false };
  });
  const rules = panels.flatMap((panel, index) =>
    panel.rules.map((rule) => {
      const place = {
        x0: rule,
        x1: rule,
        y0: 0,
        y1: 1,
        xref: `x${axisSuffix(index)}`,
        yref: `y${axisSuffix(index)} domain`,
      };
      const label = {
        text: field(figure.rule).title,
        textposition: 'end',
        textangle: 0,
        xanchor: 'left',
        yanchor: 'top',
      };
      return { ...place, label, type: 'line', line: { color: '#5a5a5a', width: 1, dash: 'dash' } };
    }),
  );
  return {
    width,
    height: plotHeight + margin.t + margin.b,
    margin,
    font: { family: 'Arial, Helvetica, sans-serif', size: 12, color: INK },
    showlegend: hasKey && !plot.colorTitle,
    legend: { title: { text: escapeMarkup(plot.legendTitle) }, itemsizing: 'constant', tracegroupgap: 0 },
    ...(plot.colorTitle && { coloraxis: colorAxis(plot, palette) }),
    ...(figure.z ? scenes(plot, domainOf) : { ...Object.fromEntries(axes), dragmode: dragMode }),
    annotations: headings.filter((heading) => heading.text),
    shapes: rules,
    selections: [],
    barmode: 'overlay',
    hovermode: 'closest',
  } as Partial<Layout>;
}
