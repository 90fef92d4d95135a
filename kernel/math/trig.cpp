#include "kernel/math/trig.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace steelpost::kernel {
namespace {

// Coefficients of x^first, x^(first + 2), ... in the Taylor series of sine or cosine, highest first.
constexpr std::array<double, 9> taylor_terms(int first) {
  std::array<double, 9> terms{};
  double term = 1;
  int power = first;
  for (std::size_t index = terms.size(); index-- > 0; power += 2) {
    terms[index] = term;
    term = -term / ((power + 1) * (power + 2));
  }
  return terms;
}

constexpr std::array<double, 12> arc_tangent_terms() {
  std::array<double, 12> terms{};
  double sign = 1;
  int power = 1;
  for (std::size_t index = terms.size(); index-- > 0; power += 2, sign = -sign) terms[index] = sign / power;
  return terms;
}

constexpr auto kSineTerms = taylor_terms(1);
constexpr auto kCosineTerms = taylor_terms(0);
constexpr auto kArcTangentTerms = arc_tangent_terms();

template <std::size_t kCount>
double polynomial(const std::array<double, kCount>& terms, double x) {
  double sum = 0;
  for (const double term : terms) sum = sum * x + term;
  return sum;
}

// For a slope of 0 to 1. Halving the angle twice brings it under 11.25 degrees, where the series is short.
Angle first_octant(double slope) {
  if (slope == 1) return {45};
  slope /= 1 + std::sqrt(1 + slope * slope);
  slope /= 1 + std::sqrt(1 + slope * slope);
  return Angle::from_radians(4 * slope * polynomial(kArcTangentTerms, slope * slope));
}

}  // namespace

SineCosine sine_cosine(Angle angle) {
  const std::int64_t quarter_turns = nearest_integer(angle.deg / 90);
  const double x = Angle{angle.deg - 90 * static_cast<double>(quarter_turns)}.radians();
  const double sine = x * polynomial(kSineTerms, x * x);
  const double cosine = polynomial(kCosineTerms, x * x);
  switch (quarter_turns & 3) {
    case 0: return {sine, cosine};
    case 1: return {cosine, -sine};
    case 2: return {-sine, -cosine};
    default: return {-cosine, sine};
  }
}

double tangent(Angle angle) {
  if (angle.magnitude().deg == 45) return angle.deg / 45;
  const SineCosine value = sine_cosine(angle);
  return value.sine / value.cosine;
}

Angle arc_tangent(double y, double x) {
  const double rise = std::abs(y);
  const double run = std::abs(x);
  if (rise == 0 && run == 0) return {};
  Angle angle = rise <= run ? first_octant(rise / run) : Angle{90} - first_octant(run / rise);
  if (x < 0) angle = Angle{180} - angle;
  return y < 0 ? -angle : angle;
}

Angle arc_sine(double sine) {
  sine = std::clamp(sine, -1.0, 1.0);
  return arc_tangent(sine, std::sqrt((1 - sine) * (1 + sine)));
}

double cube_root(double value) {
  if (value <= 0) return 0;
  // A third of the exponent is within 6 % of the root; each Newton step then doubles the digits.
  constexpr std::uint64_t kTwoThirdsOfBias = 682ULL << 52;
  auto root = std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) / 3 + kTwoThirdsOfBias);
  for (int step = 0; step < 5; ++step) root = (2 * root + value / (root * root)) / 3;
  return root;
}

}  // namespace steelpost::kernel
