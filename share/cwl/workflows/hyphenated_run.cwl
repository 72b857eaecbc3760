cwlVersion: v1.2
class: Workflow
label: Hyphenated runs to explorer
doc: Recalibrates each GC or LC run and builds its EICs, assigns formulas to all runs, and writes one page.
requirements:
  MultipleInputFeatureRequirement: {}
  ScatterFeatureRequirement: {}

inputs:
  runs: {type: "File[]", doc: "mzML or mzXML files. A sample is named after its file."}
  polarity: {type: string, default: auto, doc: "auto, positive or negative"}
  min_scans: {type: int, default: 5, doc: "Consecutive scans that an EIC needs"}
  ions: {type: "string[]?", default: [auto], doc: "Ion types; auto finds them"}
  elements: {type: "string[]?", default: [auto], doc: "Element ranges, such as P0-0; auto finds further elements"}
  blanks: {type: "string[]?", doc: "Names of the blank samples"}
  ranges: {type: "string[]", default: ["q_value=0:0.05"], doc: "Limits on columns of the assignments"}

outputs:
  assignments: {type: File, outputSource: filter/out}
  areas: {type: "File?", outputSource: annotate/out_areas}
  page: {type: File, outputSource: explore/out}

steps:
  recalibrate:
    run: ../SpaceChargeRecalibrator.cwl
    scatter: in
    in:
      in: runs
      polarity: polarity
      min_scans: min_scans
      # A table keeps the sample's name.
      out_name: {default: recalibrated.tsv}
      out_shifts_name: {default: shifts.tsv}
    out: [out, out_shifts]
  build_eics:
    run: ../EICBuilder.cwl
    scatter: in
    in:
      in: recalibrate/out
      min_scans: min_scans
      out_points_name: {default: points.tsv}
      out_tic_name: {default: tic.tsv}
    out: [out, out_points, out_tic]
  calibrate:
    run: ../MassListCalibrator.cwl
    in: {in: build_eics/out, polarity: polarity, ions: ions}
    out: [out]
  # Every peak keeps a formula until the filter, because a blank has too few peaks to reach a low q-value.
  assign:
    run: ../FormulaAssigner.cwl
    in:
      in: {source: [calibrate/out], linkMerge: merge_flattened}
      polarity: polarity
      ions: ions
      elements: elements
      max_q: {default: 1}
    out: [out]
  filter:
    run: ../FormulaFilter.cwl
    in:
      in: {source: [assign/out], linkMerge: merge_flattened}
      blanks: blanks
      ranges: ranges
      out_name: {default: assignments.tsv}
      out_report_name: {default: report.tsv}
    out: [out, out_report]
  annotate:
    run: ../EICAnnotator.cwl
    in:
      in: {source: build_eics/out_points, pickValue: all_non_null}
      in_assignments: {source: [filter/out], linkMerge: merge_flattened}
      out_areas_name: {default: areas.tsv}
    out: [out, out_areas]
  explore:
    run: ../MixtureExplorer.cwl
    in:
      in:
        source: [filter/out, filter/out_report, annotate/out, recalibrate/out_shifts, build_eics/out_tic]
        linkMerge: merge_flattened
        pickValue: all_non_null
      out_name: {default: explorer.html}
    out: [out]
