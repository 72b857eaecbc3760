#include <mixtura/formula/error_model.h>
#include <mixtura/formula/key_map.h>
#include <mixtura/formula/q_values.h>
#include <mixtura/formula/scoring.h>
#include <support/support.h>

#include <algorithm>
#include <random>

namespace mixtura {
namespace {

Spectrum spectrumOf(std::vector<std::pair<double, double>> peaks) {
  std::ranges::sort(peaks);
  Spectrum spectrum;
  for (const auto& [mz, intensity] : peaks) {
    spectrum.mz.push_back(mz);
    spectrum.intensity.push_back(intensity);
  }
  return spectrum;
}

/// Deprotonated acids of 8 to 14 carbon atoms, with normal errors.
Spectrum acids(double offset_ppm, double spread_ppm) {
  std::mt19937 random(1);
  std::normal_distribution error(offset_ppm, spread_ppm);
  std::vector<std::pair<double, double>> peaks;
  for (int c = 8; c <= 14; ++c) {
    for (int dbe = 2; dbe <= 5; ++dbe) {
      for (int o = 3; o <= 6; ++o) {
        const double mz = 12 * c + 1.00782503223 * (2 * c + 2 - 2 * dbe) + 15.99491461957 * o - 1.00727646688;
        peaks.emplace_back(mz * (1 + error(random) * 1e-6), 100 + random() % 100);
      }
    }
  }
  return spectrumOf(peaks);
}

TEST(QValues, CountDecoysAndNeverFallAsTheScoreFalls) {
  const std::vector<ScoredMatch> matches{{5, 0}, {1, 0}, {4, 0}, {3, 0}, {2, 0}};
  EXPECT_EQ(qValues(matches, {3.5, 1.5, 0}), (std::vector{0.0, 0.4, 0.0, 0.25, 0.25}));
}

TEST(QValues, AreNoLowerThanTheErrorProbabilitiesAllow) {
  const std::vector<ScoredMatch> matches{{3, 0.125}, {2, 0.375}, {2, 1}};
  EXPECT_EQ(qValues(matches, {}), (std::vector{0.125, 0.5, 0.5}));
}

TEST(QValues, DoNotHideATailOfCertainErrors) {
  std::vector<ScoredMatch> matches(10'000, {10, 0});
  for (int i = 0; i < 100; ++i) matches.push_back({-1.0 * i, 1});
  const std::vector<double> q = qValues(matches, {});
  EXPECT_EQ(q.front(), 0);
  EXPECT_GT(q.back(), 0.95);
}

TEST(ErrorModel, SurveyFindsAnOffsetOrSaysThatThereIsNone) {
  const auto library = generateLibrary({.mass_max = 320});
  const std::vector ions{Ion::parse("[M-H]-")};
  const ErrorSpread found = surveyErrors(acids(-4, 0.35), *library, ions).value();
  EXPECT_NEAR(found.offset, -4, 0.2);
  EXPECT_NEAR(found.scale, 0.35, 0.16);
  EXPECT_FALSE(surveyErrors(acids(0, 300), *library, ions));
}

TEST(ErrorModel, FollowsMassAndIntensity) {
  std::mt19937 random(2);
  std::normal_distribution normal;
  Spectrum spectrum;
  std::vector<ObservedError> errors;
  for (std::size_t i = 0; i < 4000; ++i) {
    const bool strong = i % 2 == 0;
    spectrum.mz.push_back(200 + 0.1 * i);
    spectrum.intensity.push_back((strong ? 10'000 : 1000) + random() % 500);
    errors.push_back({i, 0.0005 * i + normal(random) * (strong ? 0.1 : 0.4)});
  }
  const std::vector<ErrorSpread> fitted = fitErrors(spectrum, errors).value();
  EXPECT_NEAR(fitted[1000].offset, 0.5, 0.06);
  EXPECT_NEAR(fitted[3000].offset, 1.5, 0.06);
  EXPECT_NEAR(fitted[2000].scale, 0.1, 0.03);
  EXPECT_NEAR(fitted[2001].scale, 0.4, 0.12);
  EXPECT_FALSE(fitErrors(spectrum, std::span(errors).first(5)));
}

TEST(KeyMap, KeepsItsValuesAsItGrows) {
  KeyMap<int> map;
  std::mt19937_64 keys(3);
  for (int i = 1; i <= 1000; ++i) map[keys()] = i;
  keys.seed(3);
  for (int i = 1; i <= 1000; ++i) ASSERT_EQ(map.get(keys()), i);
  EXPECT_EQ(map.get(keys()), 0);
  EXPECT_EQ(map.size(), 1000U);
}

TEST(Spectrum, FindsTheSamePeaksFromAnyStart) {
  const Spectrum spectrum = acids(0, 1);
  for (std::size_t near = 0; near < spectrum.size(); ++near) {
    const auto found = spectrum.within(spectrum.mz[40], spectrum.mz[43], near);
    ASSERT_EQ(found.front(), 40U);
    ASSERT_EQ(found.back(), 43U);
    ASSERT_TRUE(spectrum.within(900, 901, near).empty());
    ASSERT_TRUE(spectrum.within(1, 2, near).empty());
  }
}

TEST(Scoring, PrefersASeriesToTheNearestMass) {
  const auto library = generateLibrary({.mass_max = 320});
  const Matcher matcher(*library, {Ion::parse("[M-H]-")}, 8);
  const ScoredSpectrum scored = scoreSpectrum(acids(3, 1), matcher, {.first_errors = {0, 3}, .max_q = 0.05});
  int with_rivals = 0;
  for (const Verdict& verdict : scored.verdicts) {
    ASSERT_EQ(verdict.fate, Fate::Assigned);
    const Atoms& atoms = verdict.ranking[0].candidate.atoms;
    EXPECT_EQ(atoms[kN] + atoms[kP] + atoms[kS], 0);
    with_rivals += verdict.n_candidates > 1 ? 1 : 0;
  }
  EXPECT_GT(with_rivals, 50);
  EXPECT_NEAR(scored.diagnosis.errors.offset, 3, 0.3);
}

TEST(Scoring, TakesSulfurFromItsIsotopologue) {
  // Midway between C15H10O6 (285.04046) and C12H14O6S (285.04383); the weak peak sets the noise level.
  const auto library = generateLibrary({.elements = {"N0-0", "P0-0", "S0-1"}, .mass_max = 320});
  const Matcher matcher(*library, {Ion::parse("[M-H]-")}, 7);
  const auto score = [&](const Spectrum& spectrum) {
    return scoreSpectrum(spectrum, matcher, {.first_errors = {0, 4}});
  };
  const auto with = score(spectrumOf({{285.04215, 1000}, {286.0455, 145}, {287.03795, 45}, {290.5, 5}})).verdicts;
  EXPECT_EQ(with[0].ranking[0].candidate.atoms[kS], 1);
  EXPECT_EQ(with[1].isotopes, "13C");
  EXPECT_EQ(with[2].isotopes, "34S");
  EXPECT_EQ(with[2].related, 0U);
  const auto without = score(spectrumOf({{285.04215, 1000}, {286.0455, 145}, {290.5, 5}})).verdicts;
  EXPECT_EQ(without[0].ranking[0].candidate.atoms[kS], 0);
}

}  // namespace
}  // namespace mixtura
