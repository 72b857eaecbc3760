cwlVersion: v1.2
class: Workflow
label: A study to group differences
doc: Takes runs or peak lists and a sample table to formulas, tests of the groups, a page and figures.
requirements:
  MultipleInputFeatureRequirement: {}

inputs:
  spectra: {type: "File[]", doc: "Runs, peak lists or feature tables"}
  sample_table: {type: File, doc: "One row a sample, with the columns file or sample, and type for blanks"}
  group: {type: string, doc: "The column of the sample table whose groups are compared"}
  polarity: {type: string, default: auto, doc: "auto, positive or negative"}

outputs:
  assignments: {type: File, outputSource: study/out}
  statistics: {type: "File?", outputSource: study/out_statistics}
  tests: {type: "File?", outputSource: study/out_tests}
  differences: {type: "File?", outputSource: study/out_differences}
  quality: {type: "File?", outputSource: study/out_quality}
  methods: {type: "File?", outputSource: study/out_methods}
  page: {type: "File?", outputSource: study/out_page}
  figure: {type: File, outputSource: draw/out}

steps:
  study:
    run: ../MixtureWorkflow.cwl
    in:
      in: spectra
      in_samples: sample_table
      group: group
      polarity: polarity
      out_name: {default: assignments.tsv}
      out_statistics_name: {default: statistics.tsv}
      out_tests_name: {default: tests.tsv}
      out_differences_name: {default: differences.tsv}
      out_quality_name: {default: quality.tsv}
      out_methods_name: {default: methods.txt}
      out_page_name: {default: explorer.html}
    out: [out, out_statistics, out_tests, out_differences, out_quality, out_methods, out_page]
  draw:
    run: ../MixturePlotter.cwl
    in:
      in: {source: [study/out], linkMerge: merge_flattened}
      in_samples: sample_table
      group: group
      figure: {default: compound_classes}
      out_name: {default: classes.png}
    out: [out]
