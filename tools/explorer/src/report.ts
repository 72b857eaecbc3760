// The Report tab: what went into the page, how it was filtered, and what more it could show.
import type { Dataset } from './dataset';
import { element, simpleTable } from './dom';
import { filterParameters } from './ini';
import { payload, tableKind } from './payload';
import { grouped } from './typography';

function card(title: string, header: string[], rows: string[][]): HTMLElement {
  const content = element('div', { className: 'scroll' }, simpleTable(header, rows));
  return element('section', { className: 'card wide text' }, element('header', {}, element('h2', {}, title)), content);
}

export function reportCards(dataset: Dataset): HTMLElement[] {
  const inputs = payload.inputs.map(({ name, kind, rows }) => [name, tableKind(kind).title, grouped(rows)]);
  const cards = [card(`Files given to MixtureExplorer ${payload.version}`, ['File', 'Read as', 'Rows'], inputs)];

  const warnings = payload.warnings.map((warning) => [warning]);
  if (warnings.length > 0) cards.unshift(card('Warnings', ['About the inputs'], warnings));

  const report = dataset.find('report');
  if (report) {
    const lines = Array.from(report.allRows(), (row) =>
      ['section', 'name', 'value'].map((name) => report.at(name).cell(row)),
    );
    cards.push(card('Settings of FormulaFilter, before this page', ['Section', 'Name', 'Value'], lines));
  }
  const assignments = dataset.find('assignments');
  if (assignments) {
    const lines = filterParameters(dataset.filters, assignments).map(({ name, value }) => [
      `-${name}`,
      [value].flat().join(' '),
    ]);
    cards.push(card('Filters on this page, as flags of FormulaFilter', ['Flag', 'Value'], lines));
  }
  const missing = payload.undrawable.map(({ group, title, reason }) => [group, title, reason]);
  return [...cards, card('Figures that need other tables', ['Tab', 'Figure', 'What is missing'], missing)];
}
