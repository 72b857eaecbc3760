class: GalaxyWorkflow
label: "Mixtura: a study to group differences"
doc: Takes runs or peak lists and a sample table to formulas, tests of the groups, a page and figures.
license: BSD-3-Clause

inputs:
  spectra:
    type: collection
    collection_type: list
    doc: Runs, peak lists or feature tables. A sample is named after its element, unless the file names its samples.
  sample_table:
    type: data
    doc: One row a sample, with the columns file or sample, and type for blanks
  group: {type: text, doc: The column of the sample table whose groups are compared}
  polarity: {type: text, default: auto, restrictions: [auto, positive, negative], doc: The ion mode}

outputs:
  assignments: {outputSource: study/out}
  statistics: {outputSource: study/out_statistics}
  tests: {outputSource: study/out_tests}
  differences: {outputSource: study/out_differences}
  quality: {outputSource: study/out_quality}
  methods: {outputSource: study/out_methods}
  page: {outputSource: study/out_page}
  figure: {outputSource: draw/out}

steps:
  study:
    tool_id: mixtura_mixtureworkflow
    in: {in: spectra, in_samples: sample_table, group: group, polarity: polarity}
    state: {optional_outputs: [out_page, out_statistics, out_tests, out_differences, out_quality, out_methods]}
  draw:
    tool_id: mixtura_mixtureplotter
    in: {in: study/out, in_samples: sample_table, group: group}
    state: {figure: compound_classes}
