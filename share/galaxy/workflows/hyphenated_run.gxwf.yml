class: GalaxyWorkflow
label: "Mixtura: hyphenated runs to explorer"
doc: Recalibrates each GC or LC run and builds its EICs, assigns formulas to all runs, and writes one page.
license: BSD-3-Clause

inputs:
  runs: {type: collection, collection_type: list, doc: mzML or mzXML files. A sample is named after its element.}
  polarity: {type: text, default: auto, restrictions: [auto, positive, negative], doc: The ion mode}
  blanks: {type: text, optional: true, doc: Name of the blank sample}

outputs:
  assignments: {outputSource: filter/out}
  areas: {outputSource: annotate/out_areas}
  page: {outputSource: explore/out}

steps:
  recalibrate:
    tool_id: mixtura_spacechargerecalibrator
    in: {in: runs, polarity: polarity}
    state: {out_format: tsv, optional_outputs: [out_shifts]}
  build_eics:
    tool_id: mixtura_eicbuilder
    in: {in: recalibrate/out}
    state: {optional_outputs: [out_points, out_tic]}
  calibrate:
    tool_id: mixtura_masslistcalibrator
    in: {in: build_eics/out, polarity: polarity}
  # Every peak keeps a formula until the filter, because a blank has too few peaks to reach a low q-value.
  assign:
    tool_id: mixtura_formulaassigner
    in: {in: calibrate/out, polarity: polarity}
    state: {max_q: 1, ions: auto, elements: auto}
  filter:
    tool_id: mixtura_formulafilter
    in: {in: assign/out, blanks: blanks}
    state: {ranges: "q_value=0:0.05", optional_outputs: [out_report]}
  annotate:
    tool_id: mixtura_eicannotator
    in: {in: build_eics/out_points, in_assignments: filter/out}
    state: {optional_outputs: [out_areas]}
  # One input takes several collections, but not collections and datasets together.
  study_tables:
    tool_id: __BUILD_LIST__
    state:
      datasets:
        - input: {$link: filter/out}
        - input: {$link: filter/out_report}
        - input: {$link: annotate/out}
  explore:
    tool_id: mixtura_mixtureexplorer
    in:
      in: {source: [study_tables/output, recalibrate/out_shifts, build_eics/out_tic]}
