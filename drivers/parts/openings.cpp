#include "drivers/parts/openings.hpp"

#include "drivers/shapes/holes.hpp"

namespace steelpost::drivers {
namespace {

constexpr double kSameMm = 0.01;

bool runs_along(const Contour& contour, const Contour& other) {
  return std::ranges::all_of(contour, [&](const Edge& edge) {
    return std::max(kernel::distance_mm(other, edge.from), kernel::distance_mm(other, edge.point_at(0.5))) < kSameMm;
  });
}

bool is_round(const OpeningSource& source) { return source.hole != nullptr && source.hole->hole.is_round(); }

std::string name_of(const OpeningSource& source, const Contour& contour) {
  return source.hole != nullptr ? words_for(source.hole->hole) : sentence({"a cut-out from ", contour.front().from});
}

}  // namespace

void remark_on_openings(Face face, const Contour& outline, std::span<const Contour> openings,
                        std::span<const OpeningSource> sources, const Boundary& boundary, Remarks& remarks) {
  for (std::size_t index = 0; index < openings.size(); ++index) {
    const Contour& contour = openings[index];
    const OpeningSource& source = sources[index];
    const std::optional<std::size_t> met = boundary.meets[index + 1];
    const bool shows = boundary.bounds_steel[index + 1];
    if (shows && !met) continue;
    const std::string has = sentence({"has ", name_of(source, contour), " on face ", kernel::name_of(face)});
    const auto repeats = [&](const Contour& other) { return runs_along(contour, other) && runs_along(other, contour); };
    if (!shows && !boundary_of(outline, {&contour, 1}).bounds_steel[1]) {
      remarks.error("HoleOffPart", source.line, {has, " that lies outside the part. Check its place and its face."});
    } else if (!shows && met && std::ranges::any_of(openings.first(index), repeats)) {
      remarks.info("RepeatedHole", source.line, {has, " twice; it is made once."});
    } else if (!shows) {
      remarks.warning(
          "HoleInOpening", source.line,
          {has, " that lies inside another opening, so the part will not show it. Check its place and its face."});
    } else if (met == 0U) {
      const bool is_centre_off = is_round(source) && !kernel::encloses(outline, source.hole->hole.at) &&
                                 kernel::distance_mm(outline, source.hole->hole.at) > kSameMm;
      remarks.warning("HoleBreaksEdge", source.line,
                      {has, is_centre_off ? " whose centre is off the part" : " that reaches the part's edge",
                       ", so it comes out as a notch. Check its place."});
    } else if (met && *met <= index && boundary.bounds_steel[*met]) {
      // Cut-outs are often drawn from several shapes, but two bolts never share a place.
      remarks.add(is_round(source) && is_round(sources[*met - 1]) ? Severity::warning : Severity::info, "HolesOverlap",
                  source.line,
                  {has, " that overlaps the opening of line ", std::to_string(sources[*met - 1].line),
                   ". They come out as one opening."});
    }
  }
}

}  // namespace steelpost::drivers
