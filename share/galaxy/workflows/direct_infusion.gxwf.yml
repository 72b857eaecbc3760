class: GalaxyWorkflow
label: "Mixtura: direct-infusion batch to statistics"
doc: Calibrates each peak list, assigns formulas, removes the blanks and compares the samples.
license: BSD-3-Clause

inputs:
  peak_lists:
    type: collection
    collection_type: list
    doc: A sample is named after its element, unless the file names its samples.
  polarity: {type: text, default: auto, restrictions: [auto, positive, negative], doc: The ion mode}
  blanks: {type: text, optional: true, doc: Name of the blank sample}

outputs:
  assignments: {outputSource: filter/out}
  statistics: {outputSource: compare/out}
  classes: {outputSource: compare/out_classes}
  matrix: {outputSource: compare/out_matrix}
  distances: {outputSource: compare/out_distances}
  tree: {outputSource: compare/out_tree}

steps:
  calibrate:
    tool_id: mixtura_masslistcalibrator
    in: {in: peak_lists, polarity: polarity}
  # Every peak keeps a formula until the filter, because a blank has too few peaks to reach a low q-value.
  assign:
    tool_id: mixtura_formulaassigner
    in: {in: calibrate/out, polarity: polarity}
    state: {max_q: 1, ions: auto, elements: auto}
  filter:
    tool_id: mixtura_formulafilter
    in: {in: assign/out, blanks: blanks}
    state: {ranges: "q_value=0:0.05"}
  compare:
    tool_id: mixtura_mixturestatistics
    in: {in: filter/out}
    state: {optional_outputs: [out_classes, out_matrix, out_distances, out_tree]}
