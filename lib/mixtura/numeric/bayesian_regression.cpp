#include <mixtura/numeric/bayesian_regression.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace mixtura {

double Regression::value(const Terms& terms) const {
  return std::inner_product(mean.begin(), mean.end(), terms.begin(), 0.0);
}

double Regression::variance(const Terms& terms) const {
  double sum = 0;
  for (std::size_t i = 0; i < kRegressionTerms; ++i) {
    sum += terms[i] * std::inner_product(terms.begin(), terms.end(), covariance[i].begin(), 0.0);
  }
  return std::max(0.0, sum);
}

Regression regress(std::span<const TermObservation> observations, std::span<const CoefficientPrior> priors) {
  using Vector = Eigen::Vector4d;
  using Matrix = Eigen::Matrix4d;
  Matrix information = Matrix::Zero();
  Vector moments = Vector::Zero();
  for (const auto& [terms, y, precision] : observations) {
    const Vector x(terms.data());
    information += precision * x * x.transpose();
    moments += precision * y * x;
  }

  struct Posterior {
    Vector mean;
    Matrix covariance;
    double log_evidence;
  };
  std::vector<Posterior> posteriors;
  double best_fit = 0;
  for (const auto& [share, deviations] : priors) {
    const Vector prior(deviations.data());
    const Eigen::LLT<Matrix> factor(information + Matrix(prior.cwiseAbs2().cwiseInverse().asDiagonal()));
    const Matrix covariance = factor.solve(Matrix::Identity());
    const Vector mean = covariance * moments;
    const double narrowing = prior.cwiseProduct(factor.matrixLLT().diagonal()).prod();
    posteriors.push_back({mean, covariance, std::log(share / narrowing) + mean.dot(moments) / 2});
    best_fit = std::max(best_fit, mean.dot(moments) - mean.dot(information * mean) / 2);
  }

  const double most = std::ranges::max(posteriors, {}, &Posterior::log_evidence).log_evidence;
  double total = 0;
  Vector mean = Vector::Zero();
  Matrix squares = Matrix::Zero();
  for (const Posterior& posterior : posteriors) {
    const double weight = std::exp(posterior.log_evidence - most);
    total += weight;
    mean += weight * posterior.mean;
    squares += weight * (posterior.covariance + posterior.mean * posterior.mean.transpose());
  }
  mean /= total;
  const Matrix covariance = squares / total - mean * mean.transpose();

  Regression result{.log_occam_factor = most + std::log(total) - best_fit};
  Vector::Map(result.mean.data()) = mean;
  for (int i = 0; i < covariance.cols(); ++i) Vector::Map(result.covariance[i].data()) = covariance.col(i);
  return result;
}

}  // namespace mixtura
