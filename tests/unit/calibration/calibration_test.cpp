#include <mixtura/calibration/error_curve.h>
#include <mixtura/calibration/space_charge.h>
#include <mixtura/io/xml/bruker_method.h>
#include <mixtura/simulation/random.h>
#include <support/support.h>

#include <cmath>

namespace mixtura {
namespace {

// The constants of two solariX methods, whose lowest frequency is stated to be that of m/z 1000.
TEST(Frequency, BrukerConstantsGiveTheUpperMassLimit) {
  const auto two_terms = FrequencyCalibration::bruker(2.3033940432341075E8, 2.457494815677096, 0);
  EXPECT_NEAR(two_terms.mz(230336.946828595), 1000, 1e-8);
  EXPECT_NEAR(two_terms.frequency(1000), 230336.946828595, 1e-6);
  const auto three_terms = FrequencyCalibration::bruker(2.3033911923422825E8, -2.307871075422006, 9817.765012516018);
  EXPECT_NEAR(three_terms.mz(230336.8211809178), 1000, 1e-8);
  EXPECT_NEAR(three_terms.frequency(1000), 230336.8211809178, 1e-6);
}

TEST(Frequency, LedfordAgreesWithHandCalculation) {
  const auto calibration = FrequencyCalibration::ledford(2e8, -5e8);
  EXPECT_NEAR(calibration.mz(5e5), 400 - 0.002, 1e-10);
  EXPECT_NEAR(calibration.frequency(399.998), 5e5, 1e-6);
}

TEST(BrukerMethod, TakesTheExactNamesAndExplainsWhatIsWrong) {
  const test::ScratchFolder folder;
  const auto read = [&](const std::string& parameters) {
    return readBrukerCalibration(folder.write("a.method", "<method>" + parameters + "</method>"));
  };
  const std::string decoy = R"(<param name="ML1_negative"><value>1</value></param>)";
  const std::string ml1 = R"(<param name="ML1"><value> 2.0E8 </value></param>)";
  EXPECT_DOUBLE_EQ(read(decoy + ml1 + R"(<param name="ML2"><value>3</value></param>)").frequency(400), 499997);
  EXPECT_TRUE(test::fails([&] { read(decoy); }, Fault::Incompatible, "no calibration constant ML1"));
  EXPECT_TRUE(test::fails([&] { read(ml1 + R"(<param name="ML2"><value>x</value></param>)"); }, Fault::Corrupt,
                          "ML2 is not a number"));
}

constexpr int kIons = 12;

double trueMz(int ion) {
  return 200 + 50.0 * ion;
}

/// Constant ions under a load that swings; each unit of load lowers every frequency by 1 Hz.
Run loadedRun(const FrequencyCalibration& calibration) {
  Run run;
  for (int index = 0; index < 50; ++index) {
    const double load = 1.2 + std::sin(0.4 * index);
    Scan& scan = run.scans.emplace_back(Scan{index + 1, static_cast<std::size_t>(index), 1.0 * index});
    for (int ion = 0; ion < kIons; ++ion) {
      scan.mz.push_back(calibration.mz(calibration.frequency(trueMz(ion)) - load));
      scan.intensity.push_back(1e6 * load);
    }
  }
  return run;
}

TEST(SpaceCharge, AnExactShiftIsRemovedWithOrWithoutConstants) {
  const auto calibration = FrequencyCalibration::ledford(2e8, -5e8);
  for (const bool known : {true, false}) {
    auto run = loadedRun(calibration);
    Report report;
    const std::vector<ScanShift> shifts =
        correctSpaceCharge(run, {{}, known ? std::optional(calibration) : std::nullopt}, report);
    for (const Scan& scan : run.scans) {
      for (int ion = 0; ion < kIons; ++ion) ASSERT_NEAR(scan.mz[ion] / trueMz(ion), 1, 2e-9);
    }
    EXPECT_NEAR(shifts[0].correction_ppm, 1.2 / 5e5 * 1e6, 0.002);
    EXPECT_EQ(std::abs(shifts[0].before.hz - 1.2) < 0.001, known);
  }
}

TEST(SpaceCharge, ConstantsInAnotherUnitAreRefused) {
  auto run = loadedRun(FrequencyCalibration::ledford(2e8, 0));
  Report report;
  EXPECT_TRUE(test::fails([&] { correctSpaceCharge(run, {{}, FrequencyCalibration::ledford(2e5, 0)}, report); },
                          Fault::IllegalParameter, "in Hz"));
}

/// Every twentieth error is an outlier.
template <class Shape>
ErrorCurve fitted(Shape shape) {
  Random random(3);
  std::vector<MeasuredError> errors;
  for (std::uint32_t i = 0; i < 400; ++i) {
    const double mz = 200.0 + i;
    errors.push_back({mz, shape(mz) + 0.1 * random.normal() + (i % 20 == 0 ? 2 : 0), random.uniform(), i % 37});
  }
  return fitErrorCurve(errors);
}

TEST(ErrorCurve, CrossValidationChoosesTheSimplestAdequateModel) {
  EXPECT_EQ(fitted([](double) { return 0.0; }).model, "none");
  EXPECT_EQ(fitted([](double) { return 3.0; }).model, "constant");
  EXPECT_EQ(fitted([](double mz) { return mz / 100; }).model, "linear");
  EXPECT_EQ(fitted([](double mz) { return mz * mz / 5e4; }).model, "quadratic");
  EXPECT_EQ(fitted([](double mz) { return std::sin(mz / 30); }).model, "loess");
}

TEST(ErrorCurve, IgnoresOutliersAndExtrapolatesInAStraightLine) {
  const ErrorCurve curve = fitted([](double mz) { return mz * mz / 5e4; });
  EXPECT_NEAR(curve.ppm(400), 3.2, 0.03);
  EXPECT_FALSE(curve.is_inlier[20]);
  EXPECT_TRUE(curve.is_inlier[21]);
  // The slope of the upper half of the errors, which reach from m/z 400 to 600.
  EXPECT_NEAR(curve.ppm(1000) - curve.ppm(900), 100 * 2 * 500 / 5e4, 0.05);
}

}  // namespace
}  // namespace mixtura
