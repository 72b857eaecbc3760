#include <mixtura/io/text/known_layouts.h>

namespace mixtura {
namespace {

constexpr std::string_view kMetaboScapeColumns =
    "sharedname|bucketlabel|ions|adduct|namemetaboscape|kegg|cas|aq|annotation*|boxplot|include|msms|msmsinfo|"
    "*maxintensity|*meanintensity|*medianintensity|*relstd|*rsd|*flag|*flagtype|*pvalue|foldchange|Δ*";

constexpr KnownLayout kKnownLayouts[] = {
    {.name = "MZmine 2 table",
     .known_by = "rowmz",
     .rows = RowKind::Features,
     .id = "rowid",
     .mz = "rowmz",
     .rt = "rowretentiontime",
     .time_unit = TimeUnit::Minutes,
     .sample_names = "* peak area|* peak height|*.peak.area|*.peak.height|*_peak_area|*_peak_height",
     .has_samples = false,
     .left_out = "*peakarea|*peakheight|*peakrt*|*peakmz*|*peakstatus|*peakduration*|*peakcharge|*peakname|*peakfwhm|"
                 "*peakdatapoints|*peaktailingfactor|*peakasymmetryfactor"},
    {.name = "MZmine 3 or 4 table",
     .known_by = "mz datafile*area|datafile*height",
     .rows = RowKind::Features,
     .id = "id",
     .mz = "mz",
     .rt = "rt",
     .time_unit = TimeUnit::Minutes,
     .formula = "*molformula|formulasformulas|*consensusformulas",
     .sample_names = "datafile:*:area|datafile:*:height|datafile.*.area|datafile.*.height",
     .has_samples = false,
     .left_out = "datafile*"},
    {.name = "XCMS table",
     .known_by = "npeaks mzmed|mz mzmed|mzmin",
     .rows = RowKind::Features,
     .id = "name|rownames|featureid|feature",
     .mz = "mzmed|mz",
     .rt = "rtmed|rt",
     .time_unit = TimeUnit::Seconds,
     .samples_after = "npeaks",
     .peak_count = "npeaks",
     .no_samples = "peakidx|mslevel|isotopes|adduct|pcgroup|metlin"},
    {.name = "MS-DIAL table",
     .known_by = "alignmentid averagemz|quantmass",
     .rows = RowKind::Features,
     .id = "alignmentid",
     .mz = "averagemz|quantmass",
     .rt = "averagert",
     .time_unit = TimeUnit::Minutes,
     .polarity = "adducttype|adductionname",
     .samples_after = "^class|msmsspectrum|eispectrum",
     .samples_until = "^average|^stdev|average|stdev",
     .left_out = "msmsspectrum|ms1isotopicspectrum|eispectrum|^average|^stdev"},
    {.name = "MetaboScape table",
     .known_by = "mzmeas|bucketlabel mmeas|ions|bucketlabel",
     .rows = RowKind::Features,
     .id = "featureid|bucketlabel",
     .mz = "mzmeas",
     .polarity = "ions",
     .no_samples = kMetaboScapeColumns},
    {.name = "MetaboScape table for GNPS",
     .known_by = "featureid pepmass namemetaboscape|sigmascore",
     .rows = RowKind::Features,
     .id = "featureid",
     .mz = "pepmass",
     .has_neutral_masses = true,
     .rt = "rt",
     .time_unit = TimeUnit::Seconds,
     .samples_after = "maxintensity",
     .no_samples = kMetaboScapeColumns},
    {.name = "Progenesis QI table",
     .known_by = "compound mz ^rawabundance|^normalisedabundance|^normalizedabundance|chromatographicpeakwidth",
     .rows = RowKind::Features,
     .id = "compound",
     .mz = "mz",
     .samples_from = "^rawabundance|^normalisedabundance|^normalizedabundance",
     .samples_until = "^normalisedabundance|^normalizedabundance|^tags|acceptedcompoundid|accepteddescription|adducts|"
                      "formula",
     .no_samples = "chromatographicpeakwidth|identifications|anova|qvalue|maxfoldchange|isotopedistribution|"
                   "maximumabundance|minimumcv%"},
    {.name = "mzTab-M",
     .known_by = "smfid|smlid abundance*",
     .rows = RowKind::Candidates,
     .id = "smfid|smlid",
     .polarity = "polarity",
     .sample_names = "abundance:*"},
    {.name = "MetaboLights table",
     .known_by = "chemicalformula masstocharge",
     .rows = RowKind::Candidates,
     .mz = "masstocharge",
     .polarity = "charge|modifications",
     .samples_after = "smallmoleculeabundancestderrorsub",
     .no_samples = "comment*|database*|smiles|inchi|metaboliteidentification|fragmentation|modifications|taxid|species|"
                   "reliability|uri|searchengine*|smallmoleculeabundance*"},
    {.name = "Bruker SmartFormula table",
     .known_by = "measmz ionformula|sumformula|formula",
     .rows = RowKind::Candidates,
     .mz = "measmz",
     .formula = "ionformula",
     .has_samples = false},
    {.name = "Formularity result", .known_by = "mass calmass|abundance candidates|elcomp", .has_samples = false},
    {.name = "Formularity report",
     .known_by = "mass elcomp|candidates candidates|errorppm|error c13|elcomp",
     .mz = "mass",
     .samples_after = "candidates|errorppm"},
    {.name = "ICBM-OCEAN table",
     .known_by = "mz mdl* respow",
     .mz = "mz",
     .samples_after = "alternativeformula|difffilter|homnetworkmember|meansignaltomdl|presentin|se",
     .no_samples = "mdl*|refe|reference|m1|diff|homseries|*saturated*|aromatic*|isorat*"},
};

}  // namespace

std::span<const KnownLayout> knownLayouts() {
  return kKnownLayouts;
}

}  // namespace mixtura
