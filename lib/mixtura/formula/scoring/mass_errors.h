// A spectrum's own mass errors, in ppm of m/z.
#pragma once

#include <mixtura/formula/error_model.h>
#include <mixtura/formula/scoring/surroundings.h>
#include <mixtura/numeric/bayesian_regression.h>

#include <span>
#include <vector>

namespace mixtura::scoring {

struct ErrorPoint {
  double mz;
  double ppm;
  double weight = 1;
};

/// An error that an instrument may have: a + b·x + c·x² + d/(m/z)², with x the distance from the middle.
class InstrumentCurve {
 public:
  explicit InstrumentCurve(double constant = 0) { fit_.mean[0] = constant; }

  /// The points scatter by `scale`.
  InstrumentCurve(std::span<const ErrorPoint> points, double scale);

  double operator()(double mz) const { return fit_.value(termsAt(mz)); }
  [[nodiscard]] double variance(double mz) const { return fit_.variance(termsAt(mz)); }

  /// At most 0, and the lower the larger or more bent the curve is.
  [[nodiscard]] double logPrior() const { return fit_.log_occam_factor; }

 private:
  [[nodiscard]] Terms termsAt(double mz) const;

  double middle_ = 400;
  Regression fit_;
};

/// A normal core, and a wide tail for the peaks that an unresolved neighbour or their own space charge has moved.
struct PeakError {
  float offset;
  float scale;
  float tail_scale;
  float tail_share;
  float pull = 0;  ///< how far an isotopologue has moved the peak, if it is merged with it

  /// For each ppm.
  [[nodiscard]] double density(double deviation) const;

  /// How far from the offset a reading is worth a look.
  [[nodiscard]] double reach() const;

  /// That of the distance between two peaks.
  [[nodiscard]] PeakError spacingTo(const PeakError& other) const;
};

class MassErrors {
 public:
  /// The surroundings must outlive this. `stated` are the errors that a calibration left, which exceed `scale` where it
  /// had no calibrants.
  MassErrors(const Surroundings& around, const InstrumentCurve& curve, double scale,
             std::span<const double> stated = {});

  const PeakError& operator[](std::size_t position) const { return errors_[position]; }
  [[nodiscard]] const InstrumentCurve& curve() const { return curve_; }
  [[nodiscard]] double typicalScale() const { return scale_; }

  /// The distance within which a neighbour is not resolved (ppm).
  [[nodiscard]] double width(std::size_t position) const;

  /// Learns from the errors of probable readings. Only where `is_free` may the offset leave the instrument's curve.
  void fit(std::span<const ObservedError> observed, bool is_free);

 private:
  void set(std::size_t position, double offset, double scale);

  const Surroundings* around_;
  InstrumentCurve curve_;
  double scale_;
  double tail_share_;
  std::vector<double> further_variance_;
  std::vector<PeakError> errors_;
};

}  // namespace mixtura::scoring
