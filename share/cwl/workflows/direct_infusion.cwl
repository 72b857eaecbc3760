cwlVersion: v1.2
class: Workflow
label: Direct-infusion batch to statistics
doc: Calibrates each peak list, assigns formulas, removes the blanks and compares the samples.
requirements:
  InlineJavascriptRequirement: {}
  MultipleInputFeatureRequirement: {}
  ScatterFeatureRequirement: {}
  StepInputExpressionRequirement: {}

inputs:
  peak_lists: {type: "File[]", doc: "A sample is named after its file, unless the file names its samples."}
  polarity: {type: string, default: auto, doc: "auto, positive or negative"}
  ions: {type: "string[]?", default: [auto], doc: "Ion types; auto finds them"}
  elements: {type: "string[]?", default: [auto], doc: "Element ranges, such as P0-0; auto finds further elements"}
  blanks: {type: "string[]?", doc: "Names of the blank samples"}
  ranges: {type: "string[]", default: ["q_value=0:0.05"], doc: "Limits on columns of the assignments"}

outputs:
  assignments: {type: File, outputSource: filter/out}
  statistics: {type: File, outputSource: compare/out}
  classes: {type: "File?", outputSource: compare/out_classes}
  matrix: {type: "File?", outputSource: compare/out_matrix}
  distances: {type: "File?", outputSource: compare/out_distances}
  tree: {type: "File?", outputSource: compare/out_tree}

steps:
  calibrate:
    run: ../MassListCalibrator.cwl
    scatter: in
    in:
      in: {source: peak_lists, valueFrom: "$([self])"}
      polarity: polarity
      ions: ions
    out: [out]
  # One job for all samples, because n_occurrence counts a formula across them.
  # Every peak keeps a formula until the filter, because a blank has too few peaks to reach a low q-value.
  assign:
    run: ../FormulaAssigner.cwl
    in: {in: calibrate/out, polarity: polarity, ions: ions, elements: elements, max_q: {default: 1}}
    out: [out]
  filter:
    run: ../FormulaFilter.cwl
    in:
      in: {source: [assign/out], linkMerge: merge_flattened}
      blanks: blanks
      ranges: ranges
      out_name: {default: assignments.tsv}
    out: [out]
  compare:
    run: ../MixtureStatistics.cwl
    in:
      in: {source: [filter/out], linkMerge: merge_flattened}
      out_name: {default: statistics.tsv}
      out_classes_name: {default: classes.tsv}
      out_matrix_name: {default: matrix.tsv}
      out_distances_name: {default: distances.tsv}
      out_tree_name: {default: tree.tsv}
    out: [out, out_classes, out_matrix, out_distances, out_tree]
