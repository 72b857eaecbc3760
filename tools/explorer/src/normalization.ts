// Relative intensities, as FormulaFilter computes them.
import { extent, selectRank, sum } from './numbers';
import { gather, groupRows, rowsMarked, rowsWithValue } from './rows';
import { Column, lazy, type Rows, type Table } from './table';

export const NORMALIZATIONS = {
  auto: 'As in the table',
  bp: 'Base peak',
  sum: 'Sum of all peaks',
  sum_ubiq: 'Sum of formulas in all samples',
  sum_rank: 'Sum of the largest peaks',
  none: 'None',
};

export type Normalization = keyof typeof NORMALIZATIONS;

/** Marks the codes of the formulas that every group has. */
function ubiquitousFormulas(table: Table, samples: Rows[]): Uint8Array {
  const { levels, codes } = table.at('formula').coding();
  const streak = new Uint32Array(levels.length + 1);
  samples.forEach((rows, sample) => {
    for (const row of rows) if (streak[codes[row]] === sample) streak[codes[row]]++;
  });
  return Uint8Array.from(streak, (count) => Number(count === samples.length));
}

function sumOfLargest(values: Float64Array, count: number): number {
  if (count >= values.length) return sum(values);
  selectRank(values, values.length - count);
  return sum(values.subarray(values.length - count));
}

/** Per cent of each sample's reference: NaN in a sample that has none. `counted` marks the formulas that count for it. */
function relativeIntensities(
  table: Table,
  samples: Map<number, Rows>,
  counted: Uint8Array | null,
  count: number,
): Float64Array {
  const intensity = table.at('intensity').values();
  const formula = table.at('formula');
  const sample = table.at('sample').values();

  const references = new Float64Array(table.at('sample').labels?.length ?? 0);
  for (const [code, own] of samples) {
    const values = gather(intensity, counted ? rowsMarked(own, formula.coding().codes, counted) : own);
    references[code] = count === 1 ? extent(values)[1] : sumOfLargest(values, count);
  }
  const relative = new Float64Array(table.size);
  for (let row = 0; row < table.size; row++) {
    const reference = references[sample[row]] || NaN;
    // The division could miss 100 by a last digit.
    relative[row] = intensity[row] === reference ? 100 : (intensity[row] * 100) / reference;
  }
  return relative;
}

/** What the table says of its own relative intensities; null where it has none on a common scale. */
export function storedNormalization(table: Table): string | null {
  return table.at('rel_intensity').derived ? null : (table.at('normalization').labels?.[0] ?? '');
}

/** The table with the columns rel_intensity and normalization. The references come from `rows`. */
export function normalized(table: Table, rows: Rows, method: Normalization, largest: number): Table {
  const named = (name: string) =>
    Column.ofValues({ name: 'normalization', labels: [name] }, () => new Float64Array(table.size));
  if (method === 'auto') return table.with(named(storedNormalization(table) ?? ''));
  if (method === 'none') {
    const info = { name: 'rel_intensity', title: 'Intensity (a.u.)' };
    return table.with(Column.ofValues(info, table.at('intensity').values), named(method));
  }
  const samples = lazy(() => groupRows(rowsWithValue(rows, table.at('formula')), table.at('sample')));
  const ubiquitous = method === 'sum_ubiq' ? ubiquitousFormulas(table, [...samples().values()]) : null;
  const count = { bp: 1, sum: Infinity, sum_ubiq: Infinity, sum_rank: largest }[method];
  const added = ubiquitous ? ubiquitous.reduce((total, mark) => total + mark, 0) : largest;
  return table.with(
    Column.ofValues({ name: 'rel_intensity' }, () => relativeIntensities(table, samples(), ubiquitous, count)),
    named(method === 'bp' || method === 'sum' ? method : `${method}:${added}`),
  );
}
