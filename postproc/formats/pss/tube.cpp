#include <numbers>

#include "postproc/formats/pss/cutter.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr int kFirstSamples = 180;
constexpr double kChordErrorMm = 0.05;
constexpr double kFinestMm = 0.02;
constexpr double kMarginMm = 5;

// What a cutter takes along one line of the tube.
struct Sample {
  double q_mm = 0;
  std::vector<Span> any;      // at either surface
  std::vector<Span> through;  // at both
};

Sample sample_at(const Cutter& cutter, const drivers::Part& tube, double q_mm) {
  const double radius_mm = tube.section.height.mm / 2;
  const Point axis{radius_mm, radius_mm};
  const Point out = kernel::round_the_section(tube.section, q_mm) - axis;
  const Span near{-kMarginMm, tube.length.mm + kMarginMm};
  const auto at_depth = [&](double depth_mm) {
    const Point at = axis + out * (1 - depth_mm / radius_mm);
    return common(cutter.spans({{0, at.x, at.y}, {1, 0, 0}}), {&near, 1});
  };
  std::vector<Span> both = at_depth(1e-3);
  const std::vector<Span> inner = at_depth(tube.section.web.mm - 1e-3);
  Sample sample{q_mm, {}, common(both, inner)};
  both.insert(both.end(), inner.begin(), inner.end());
  std::ranges::stable_sort(both, {}, &Span::low_mm);
  for (const Span& span : both) {
    if (sample.any.empty() || span.low_mm > sample.any.back().high_mm) sample.any.push_back(span);
    sample.any.back().high_mm = std::max(sample.any.back().high_mm, span.high_mm);
  }
  return sample;
}

bool lies_between(const Sample& before, const Sample& middle, const Sample& after) {
  if (before.any.size() != middle.any.size() || after.any.size() != middle.any.size()) return false;
  for (std::size_t index = 0; index < middle.any.size(); ++index) {
    for (const auto end : {&Span::low_mm, &Span::high_mm}) {
      const auto point = [&](const Sample& sample) { return Point{sample.any[index].*end, sample.q_mm}; };
      if (kernel::distance_to_segment(point(middle), point(before), point(after)) > kChordErrorMm) return false;
    }
  }
  return true;
}

std::vector<Sample> samples_of(const Cutter& cutter, const drivers::Part& tube) {
  const double girth_mm = std::numbers::pi * tube.section.height.mm;
  std::vector<Sample> done{sample_at(cutter, tube, -1)};
  for (int step = 1; step <= kFirstSamples; ++step) {
    std::vector<Sample> ahead{sample_at(cutter, tube, (girth_mm + 2) * step / kFirstSamples - 1)};
    while (!ahead.empty()) {
      Sample middle = sample_at(cutter, tube, (done.back().q_mm + ahead.back().q_mm) / 2);
      if (ahead.back().q_mm - done.back().q_mm > kFinestMm && !lies_between(done.back(), middle, ahead.back())) {
        ahead.push_back(std::move(middle));
      } else {
        done.push_back(std::move(ahead.back()));
        ahead.pop_back();
      }
    }
  }
  return done;
}

// Without the points that lie on a chord between their neighbours.
std::vector<Point> thinned(const std::vector<Point>& points) {
  std::vector<Point> kept{points.front()};
  for (std::size_t first = 1, next = 2; next < points.size(); ++next) {
    const auto is_off = [&](Point point) {
      return kernel::distance_to_segment(point, kept.back(), points[next]) > kChordErrorMm;
    };
    if (std::ranges::none_of(std::span(points).subspan(first, next - first), is_off)) continue;
    kept.push_back(points[next - 1]);
    first = next;
  }
  kept.push_back(points.back());
  return kept;
}

// The `index`th stretch of samples that have equally many. It overlaps the next such run, so that they join.
Contour strip_of(std::span<const Sample> run, std::size_t index) {
  std::vector<Point> low;
  std::vector<Point> high;
  for (const Sample& sample : run) {
    const double q_mm = sample.q_mm + (&sample == &run.back() ? 2 * kFinestMm : 0);
    low.push_back({sample.any[index].low_mm, q_mm});
    high.push_back({sample.any[index].high_mm, q_mm});
  }
  std::vector<Point> corners = thinned(high);
  const std::vector<Point> back = thinned(low);
  corners.insert(corners.end(), back.rbegin(), back.rend());
  return ring_through(corners);
}

}  // namespace

std::vector<Contour> unrolled(const Cutter& cutter, const drivers::Part& tube, double& gap_mm) {
  const std::vector<Sample> samples = samples_of(cutter, tube);
  std::vector<Contour> regions;
  std::vector<kernel::Box> shallow;
  std::vector<Point> cut_through;
  for (std::span<const Sample> rest = samples; !rest.empty();) {
    const std::size_t count = rest[0].any.size();
    const auto end = std::ranges::find_if(rest, [&](const Sample& sample) { return sample.any.size() != count; });
    const std::span<const Sample> run(rest.begin(), end);
    rest = {end, rest.end()};
    for (std::size_t index = 0; index < count; ++index) {
      Contour strip = strip_of(run, index);
      if (strip.size() < 3 || std::abs(kernel::area_mm2(strip)) < 0.1) continue;
      const auto goes_through = [&](const Sample& each) {
        return !common({&each.any[index], 1}, each.through).empty();
      };
      if (std::ranges::none_of(run, goes_through)) shallow.push_back(kernel::bounds_of(strip));
      regions.push_back(std::move(strip));
    }
  }
  for (const Sample& sample : samples) {
    for (const Span& span : sample.through) cut_through.push_back({span.low_mm, sample.q_mm});
    for (const Span& span : sample.any) {
      const std::vector<Span> through = common({&span, 1}, sample.through);
      if (through.empty()) continue;
      gap_mm = std::max({gap_mm, through.front().low_mm - span.low_mm, span.high_mm - through.back().high_mm});
    }
  }
  for (const kernel::Box& box : shallow) {
    const kernel::Box near = box.grown(2 * tube.section.web.mm);
    const bool is_outside = box.high.x < kSkinMm || box.low.x > tube.length.mm - kSkinMm;
    if (is_outside || std::ranges::any_of(cut_through, [&](Point point) { return near.meets({point, point}); }))
      continue;
    cutter.record.fail("NotSupported", {"takes only some of the tube's wall near ", (box.low + box.high) * 0.5,
                                        ", and the torch cuts right through. Make it another way."});
  }
  return regions;
}

}  // namespace steelpost::postproc::pss
