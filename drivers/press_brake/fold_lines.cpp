#include "drivers/press_brake/fold_lines.hpp"

namespace steelpost::drivers::brake {
namespace {

using kernel::FlatSegment;
using kernel::FoldLine;

// A fold that runs along an edge, as at the corner of a tray, does not fold it.
constexpr double kAlongEdgeMm = 0.05;

// The stretches of the line through `start` that lie within the outline.
std::vector<FlatSegment> chords_of(Point start, Point along, std::span<const FlatSegment> outline) {
  const auto crossings = [&](double aside_mm) {
    std::vector<double> places_mm;
    for (const FlatSegment& edge : outline) {
      const double from = cross(along, edge.from - start) - aside_mm;
      const double to = cross(along, edge.to - start) - aside_mm;
      if ((from > 0) != (to > 0))
        places_mm.push_back(dot(edge.from + (edge.to - edge.from) * (from / (from - to)) - start, along));
    }
    std::ranges::sort(places_mm);
    return places_mm;
  };
  const std::vector<double> left = crossings(kAlongEdgeMm);
  const std::vector<double> right = crossings(-kAlongEdgeMm);
  std::vector<FlatSegment> chords;
  for (std::size_t one = 0, other = 0; one + 1 < left.size() && other + 1 < right.size();) {
    const double from_mm = std::max(left[one], right[other]);
    const double to_mm = std::min(left[one + 1], right[other + 1]);
    if (to_mm - from_mm > 1) chords.push_back({start + along * from_mm, start + along * to_mm});
    (left[one + 1] < right[other + 1] ? one : other) += 2;
  }
  return chords;
}

bool straddles(const PlateFold& fold, const FoldLine& other) {
  return std::ranges::any_of(fold.chords, [&](const FlatSegment& chord) {
    const auto [least_mm, most_mm] = std::minmax({other.offset_mm(chord.from), other.offset_mm(chord.to)});
    return least_mm < -kernel::kMeetingMm && most_mm > kernel::kMeetingMm;
  });
}

// False where `fold` adds nothing, or cannot be made beside `other`.
bool fits_beside(const PlateFold& fold, const PlateFold& other, Remarks& remarks) {
  if (std::abs(other.line.offset_mm(fold.line.from)) + std::abs(other.line.offset_mm(fold.line.to)) < 0.2) {
    if (fold.line.angle == other.line.angle && fold.line.inner_radius == other.line.inner_radius) return false;
    remarks.error("BadFold", fold.source_line,
                  {"has ", name_of(fold.line), " on the same line as ", name_of(other.line),
                   ", and a stroke folds all the steel on its line alike. Give both one angle and radius."});
    remarks.at_point(fold.line.middle);
    return false;
  }
  if (!straddles(fold, other.line) && !straddles(other, fold.line)) return true;
  remarks.error("FoldsCross", fold.source_line,
                {"has ", name_of(fold.line), ", whose line crosses that of ", name_of(other.line),
                 " in the steel. Notch the corner between them."});
  remarks.at_point(fold.line.middle);
  return false;
}

// Where the line passes through several tabs, the order may have meant only those that its points span.
void check_chords(const Fold& given, std::span<const FlatSegment> chords, const FoldLine& line,
                  std::span<const Fold> ordered, Remarks& remarks) {
  const auto is_spanned = [&](const FlatSegment& chord) {
    return std::ranges::any_of(ordered, [&](const Fold& each) {
      const auto along = [&](Point point) { return cross(point - line.from, line.normal); };
      const auto [first_mm, last_mm] = std::minmax({along(each.from), along(each.to)});
      return std::abs(line.offset_mm(each.from)) + std::abs(line.offset_mm(each.to)) < 0.2 &&
             first_mm < along(chord.to) && last_mm > along(chord.from);
    });
  };
  const auto beyond = std::ranges::find_if_not(chords, is_spanned);
  if (chords.size() < 2 || beyond == chords.end()) return;
  const Point where = (beyond->from + beyond->to) * 0.5;
  remarks.warning("Assumed", given.line,
                  {"has ", name_of(line), ", whose line also runs through the steel at ", where,
                   ". That is folded too: check it against the drawing."});
  remarks.at_point(where);
}

}  // namespace

std::string name_of(const FoldLine& fold) {
  const Point at{std::round(fold.middle.x), std::round(fold.middle.y)};
  return sentence({"the fold of ", fold.angle, " through ", at});
}

std::vector<FlatSegment> segments_of(const Contour& contour) {
  constexpr double kChordDeg = 10;
  std::vector<FlatSegment> segments;
  for (const Edge& edge : contour) {
    const int chords = 1 + static_cast<int>(edge.sweep.magnitude().deg / kChordDeg);
    for (int chord = 0; chord < chords; ++chord) {
      segments.push_back({chord == 0 ? edge.from : segments.back().to,
                          chord + 1 == chords ? edge.to : edge.point_at((chord + 1.0) / chords)});
    }
  }
  return segments;
}

std::vector<PlateFold> find_folds(std::span<const Fold> ordered, std::span<const FlatSegment> outline,
                                  Remarks& remarks) {
  std::vector<PlateFold> folds;
  for (const Fold& given : ordered) {
    if (given.angle.deg == 0) continue;
    const bool has_line = distance(given.from, given.to) > 0.01;
    const Point along = has_line ? unit(given.to - given.from) : Point{1, 0};
    const std::vector<FlatSegment> chords = chords_of(given.from, along, outline);
    if (!has_line || chords.empty()) {
      remarks.error("BadFold", given.line,
                    {"has a fold from ", given.from, " to ", given.to,
                     ", which is no line across the plate. Correct its two points."});
      continue;
    }
    PlateFold fold{{chords.front().from, chords.back().to, (chords.front().from + chords.front().to) * 0.5,
                    left_of(along), given.angle, given.inner_radius},
                   {},
                   {},
                   given.line,
                   chords};
    check_chords(given, chords, fold.line, ordered, remarks);
    for (const FlatSegment& chord : chords) fold.in_steel.mm += distance(chord.from, chord.to);
    const auto [least, most] =
        std::ranges::minmax(outline, {}, [&](const FlatSegment& edge) { return fold.line.offset_mm(edge.from); });
    fold.flange = {std::min(-fold.line.offset_mm(least.from), fold.line.offset_mm(most.from))};
    if (std::ranges::all_of(folds, [&](const PlateFold& other) { return fits_beside(fold, other, remarks); }))
      folds.push_back(fold);
    if (folds.size() > kernel::kMostFolds) {
      remarks.error("TooLarge", given.line, {"has more than ", kernel::kMostFolds, " folds. Split the part."});
      break;
    }
  }
  return folds;
}

void check_openings(std::span<const PlateFold> folds, const PartShape::Wall& wall, Length thickness, Remarks& remarks) {
  for (const PlateFold& fold : folds) {
    const FoldLine& line = fold.line;
    const Length least = std::max(thickness * 2.5 + line.inner_radius, line.half_zone);
    std::size_t count = 0;
    Length nearest = least;
    Point where;
    for (const Contour& opening : wall.openings) {
      double low_mm = kernel::Box::kFar;
      double high_mm = -low_mm;
      for (const Edge& edge : opening) {
        high_mm = std::max(high_mm, edge.reach(line.normal) - dot(line.from, line.normal));
        low_mm = std::min(low_mm, -edge.reach(line.normal * -1) - dot(line.from, line.normal));
      }
      const Length gap{std::max({low_mm, -high_mm, 0.0})};
      count += gap.mm < least.mm - 1e-6 ? 1U : 0U;
      if (gap >= nearest) continue;
      nearest = gap;
      const kernel::Box box = kernel::bounds_of(opening);
      where = (box.low + box.high) * 0.5;
    }
    if (count == 0) continue;
    remarks.warning("HoleInFold", fold.source_line,
                    {"has an opening at ", where, ", ", nearest, " from ", name_of(line),
                     count > 1 ? sentence({", and ", count - 1, " more near it"}) : "", "; nearer than ", least,
                     " it is pulled out of shape. Move it, or make it after folding."});
    remarks.at_point(where);
  }
}

std::vector<FlatSegment> skeleton_of(std::span<const FoldLine> folds, std::span<const FlatSegment> outline) {
  std::vector<FlatSegment> lines(outline.begin(), outline.end());
  for (const FoldLine& fold : folds) {
    const auto is_parallel = [&](const FoldLine& other) { return std::abs(cross(other.normal, fold.normal)) < 1e-4; };
    if (&*std::ranges::find_if(folds, is_parallel) == &fold)
      std::ranges::copy(chords_of(fold.middle, fold.normal, outline), std::back_inserter(lines));
    lines.push_back({fold.from, fold.to});
  }
  return cut_at_zones(folds, lines);
}

std::vector<FlatSegment> cut_at_zones(std::span<const FoldLine> folds, std::span<const FlatSegment> lines) {
  std::vector<FlatSegment> pieces;
  for (const FlatSegment& line : lines) {
    std::vector<double> shares{0, 1};
    for (const FoldLine& fold : folds) {
      for (const double place : {-1.0, 0.0, 1.0}) {
        const double from = fold.offset_mm(line.from) - place * fold.half_zone.mm;
        const double to = fold.offset_mm(line.to) - place * fold.half_zone.mm;
        if (std::min(from, to) < -1e-6 && std::max(from, to) > 1e-6) shares.push_back(from / (from - to));
      }
    }
    std::ranges::sort(shares);
    const auto at = [&](double share) { return line.from + (line.to - line.from) * share; };
    for (std::size_t end = 1; end < shares.size(); ++end) pieces.push_back({at(shares[end - 1]), at(shares[end])});
  }
  return pieces;
}

}  // namespace steelpost::drivers::brake
