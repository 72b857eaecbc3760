// One figure of the catalogue on the page, with its heading, buttons and notes.
import { rowsAtPlaceOf, rowsWithinOutline, type Outline } from './brush';
import { Chart, hasWebGl, type Hit } from './chart';
import { button, element, isInWindow, textInput } from './dom';
import { extent, type Range } from './numbers';
import { catalogue, designColumns, field, GROUP_COLUMN, type Figure } from './payload';
import { isPointLike, makePlot, type Plot } from './plot';
import { rowsMatching } from './rows';
import type { State } from './state';
import type { Table } from './table';
import type { Zoom } from './thinning';

function isColoredBySample(figure: Figure): boolean {
  return figure.series === 'sample' || figure.series === GROUP_COLUMN;
}

/** Only colours that show an intensity, the sample or its group give way to the user's choice. */
export function hasChoosableColor(figure: Figure): boolean {
  return isColoredBySample(figure) || (field(figure.color).log ?? false);
}

/** On these, a click chooses the time and a brush the time window. */
function isTimeline(figure: Figure): boolean {
  return figure.x === 'rt' && !figure.path && !isPointLike(figure.layers[0].mark);
}

function withChoices(original: Figure, table: Table, state: State): Figure {
  const figure = { ...original };
  const { mark } = figure.layers[0];
  const isChoosable = isColoredBySample(figure) ? designColumns.includes(state.color) : hasChoosableColor(figure);
  const color = isChoosable ? table.find(state.color) : undefined;
  if (color && (color.labels || mark === 'bars'))
    Object.assign(figure, { color: '', series: color.name, top_series: 12 });
  else if (color) Object.assign(figure, { color: color.name, series: isColoredBySample(figure) ? '' : figure.series });
  if (table.find(state.facet) && mark !== 'tree') figure.facet = state.facet;
  if (figure.z && state.z) figure.z = state.z;
  if (figure.samples !== 'fixed' && state.samples) figure.samples = state.samples;
  if (figure.project !== 'none' && state.projection) figure.project = state.projection;
  return figure;
}

export class Card {
  readonly root: HTMLElement;
  private readonly chart = new Chart(this);
  private readonly notes = element('p', { className: 'notes' });
  private readonly wholePlot = button('Zoom out', () => this.zoomed(null), 'Or double-click the plot');
  private zoom: Zoom = {};
  private chosenSeries: string[] = [];

  constructor(
    private readonly figure: Figure,
    private readonly state: State,
  ) {
    const save = (format: 'png' | 'svg') =>
      button(format.toUpperCase(), () => void this.chart.save(format), `Save this plot as ${format.toUpperCase()}`);
    const chooser = figure.layers[0].mark === 'chromatogram' && this.seriesChooser();
    const heading = element(
      'header',
      {},
      element('h2', {}, figure.title),
      chooser,
      this.wholePlot,
      save('png'),
      save('svg'),
    );
    this.root = element('section', { className: 'card', id: figure.name }, heading, this.chart.root, this.notes);
  }

  /** Whether it is out of date and in the window. The others wait until they are scrolled to. */
  isDue(): boolean {
    return this.root.ariaBusy === 'true' && isInWindow(this.chart.root);
  }

  invalidate(): void {
    this.root.ariaBusy = 'true';
  }

  async draw(): Promise<void> {
    this.root.ariaBusy = 'false';
    const { state, zoom } = this;
    const { table, rows } = state.dataset.view(this.figure.table);
    const figure = withChoices(this.figure, table, state);
    const isChosen = this.chosenSeries.length > 0;
    const plot = makePlot(
      isChosen ? { ...figure, top_series: 0 } : figure,
      { table, rows: isChosen ? rowsMatching(rows, table, { [figure.series]: this.chosenSeries }) : rows },
      {
        zoom,
        time: Number.isNaN(state.time) ? undefined : state.time,
        logColor: state.colorScale === 'auto' ? undefined : state.colorScale === 'log',
        selection: state.brushed?.kind === figure.table ? state.brushed.marks : undefined,
      },
    );
    if (state.dataset.isRecomputed(figure.table)) plot.notes.push('Computed from the filtered assignments.');
    if (figure.table === 'differences') plot.notes.push('The filters do not repeat these tests.');
    this.notes.textContent = plot.notes.join(' ');
    this.wholePlot.hidden = !zoom.x && !zoom.y;
    const isWide = figure.z !== '' || (figure.layers[0].mark === 'sticks' && !figure.at_time);
    this.root.classList.toggle('wide', isWide || plot.panels.length > 1 || plot.categories.length > 30);
    if (!figure.z || hasWebGl()) {
      const palette = plot.divergingColor && state.palette === 'viridis' ? 'diverging' : state.palette;
      await this.chart.draw(plot, { zoom, palette: catalogue.palettes[palette], dragMode: state.dragMode });
    } else {
      this.notes.textContent = 'This plot needs WebGL, which is switched off in this browser.';
    }
  }

  close(): void {
    this.chart.close();
  }

  clicked(plot: Plot, { series, shape, index }: Hit): void {
    if (isTimeline(plot.figure)) this.state.change({ time: shape.x[index] });
    else if (shape.rows)
      this.state.change({ clicked: { kind: plot.table.kind, rows: rowsAtPlaceOf(plot, series, shape.rows[index]) } });
  }

  brushed(plot: Plot, panel: number, outline: Outline): void {
    if (isTimeline(plot.figure))
      this.state.change({ window: extent(outline.x).map((time) => Number(time.toFixed(1))) as Range });
    else this.state.brush(plot.table.kind, rowsWithinOutline(plot, panel, outline));
  }

  zoomed(zoom: Zoom | null): void {
    this.zoom = zoom ? { ...this.zoom, ...zoom } : {};
    this.state.redraw();
  }

  private seriesChooser(): HTMLInputElement {
    const labels = this.state.dataset.view(this.figure.table).table.at(this.figure.series).labels ?? [];
    const properties = {
      name: 'series',
      placeholder: 'Show others…',
      title: `Names with commas between them, such as ${labels.slice(0, 2).join(', ')}`,
    };
    return textInput(properties, (text) => {
      const typed = text
        .split(',')
        .map((name) => name.trim())
        .filter(Boolean);
      // The start of an m/z is enough.
      const matches = typed.map((name) =>
        labels.filter((label) => label === name || (Number(name) > 0 && label.startsWith(name))),
      );
      const unknown = typed.find((_, i) => matches[i].length === 0);
      if (unknown) return `There is no ${unknown}. ${properties.title}.`;
      this.chosenSeries = matches.flat();
      this.state.redraw();
      return undefined;
    });
  }
}
