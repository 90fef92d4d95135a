#include <numeric>

#include "drivers/parts/boundary.hpp"
#include "drivers/parts/polygons.hpp"
#include "postproc/formats/pss/cutter.hpp"

// Each wall keeps its steel wherever any of its thickness is left, as a DSTV contour does. Bevels take the rest.
namespace steelpost::postproc::pss {
namespace {

using drivers::Opening;
using drivers::Wall;

// Steel that a cutter takes and the walls' work does not is let pass up to this depth, and twice this width.
constexpr double kLeftOverMm = 0.25;

// A stretch of one wall that hangs together.
struct Sheet {
  Wall* wall = nullptr;
  Opening outline;
  double volume_mm3 = 0;
};

Contour without_splits(const Contour& ring) {
  const auto goes_on = [](const Edge& edge, const Edge& next) {
    return !edge.is_arc() && !next.is_arc() && kernel::distance_to_segment(edge.to, edge.from, next.to) < 1e-3;
  };
  Contour joined;
  for (const Edge& edge : ring) {
    if (joined.empty() || !goes_on(joined.back(), edge)) joined.push_back(edge);
    joined.back().to = edge.to;
  }
  if (joined.size() > 2 && goes_on(joined.back(), joined.front())) {
    joined.front().from = joined.back().from;
    joined.pop_back();
  }
  return joined;
}

// Where along x a sheet has steel at the middle of another wall's thickness.
std::vector<Span> steel_along(const Sheet& sheet, const kernel::WallSpan& other, const Record& any) {
  const Cutter steel{any, {}, sheet.outline.contour, {-1, 1}};
  return steel.spans({{0, 0, (other.low_mm + other.high_mm) / 2}, {1, 0, 0}});
}

class WallWork {
 public:
  WallWork(std::span<const Cutter> cutters, Piece& piece, std::vector<bool>& used, Remarks& remarks)
      : cutters_(cutters), part_(piece.part), used_(used), remarks_(remarks) {}

  void run() {
    for (Wall& wall : part_.walls) {
      if (wall.outline.empty()) wall.outline = rectangle({{}, {part_.length.mm, span_of(wall).width_mm}});
      if (kernel::is_round(part_.section)) {
        cut_tube(wall);
      } else {
        cut_flat(wall);
      }
    }
    keep_what_hangs_together();
  }

 private:
  [[nodiscard]] kernel::WallSpan span_of(const Wall& wall) const { return kernel::span_of(part_.section, wall.face); }

  void add_regions(std::size_t cutter, std::vector<Contour> regions, Wall& wall) {
    for (Contour& region : regions) {
      used_[cutter] = used_[cutter] || drivers::uncovered_point({&region, 1}, wall.outline, {}, {kSkinMm});
      wall.openings.push_back({std::move(region), cutters_[cutter].record.line()});
    }
  }

  void cut_tube(Wall& wall) {
    for (std::size_t index = 0; index < cutters_.size(); ++index) {
      double gap_mm = 0;
      add_regions(index, unrolled(cutters_[index], part_, gap_mm), wall);
      if (gap_mm <= 2 * kLeftOverMm) continue;
      remarks_.warning("CutSquare", cutters_[index].record.line(),
                       {"is cut square to its wall along ", cutters_[index].record.title(),
                        ". It fits, with a gap of up to ", Length{gap_mm}, " at one surface: check the weld."});
    }
    subtract(wall, contours_of(wall.openings), {});
  }

  static std::vector<Contour> contours_of(std::span<const Opening> openings) {
    std::vector<Contour> contours;
    for (const Opening& opening : openings) contours.push_back(opening.contour);
    return contours;
  }

  void cut_flat(Wall& wall) {
    const kernel::WallSpan span = span_of(wall);
    std::vector<WallCutter> seen;
    for (std::size_t index = 0; index < cutters_.size(); ++index) {
      seen.emplace_back(cutters_[index], wall.face, span, part_.length);
      add_regions(index, seen.back().through({span.low_mm, span.high_mm}, kSkinMm), wall);
    }
    std::vector<Contour> gone = contours_of(wall.openings);
    subtract(wall, gone, seen);
    // Where two walls share steel, the one that spans the other's edge answers for it.
    const bool abuts = kernel::is_flange(wall.face) == (part_.section.kind == kernel::SectionKind::tee);
    for (const Wall& other : part_.walls) {
      if (!abuts || kernel::is_flange(other.face) == kernel::is_flange(wall.face)) continue;
      gone.push_back(rectangle({{-1, span_of(other).low_mm}, {part_.length.mm + 1, span_of(other).high_mm}}));
    }
    for (std::size_t index = 0; index < seen.size(); ++index) check_nothing_is_left(seen[index], index, wall, gone);
  }

  void check_nothing_is_left(const WallCutter& cutter, std::size_t index, const Wall& wall,
                             std::span<const Contour> gone) {
    const kernel::WallSpan span = span_of(wall);
    const auto is_own = [&](const drivers::Bevel& bevel) { return bevel.line == cutter.body().record.line(); };
    used_[index] = used_[index] || std::ranges::any_of(wall.bevels, is_own);
    if (cutter.is_square() && !cutter.through({span.low_mm, span.high_mm}, kSkinMm).empty()) return;
    for (const double depth_mm : cutter.telling_depths(kLeftOverMm)) {
      const std::vector<Contour> taken = cutter.through({depth_mm, depth_mm}, 0);
      if (taken.empty()) continue;
      std::vector<Contour> cover = bevelled_at(wall, span, depth_mm);
      cover.insert(cover.end(), gone.begin(), gone.end());
      if (const std::optional<Point> left = drivers::uncovered_point(taken, wall.outline, cover, {kLeftOverMm})) {
        cutter.body().record.fail(
            "NotSupported", {"takes only some of the thickness of wall ", kernel::name_of(wall.face), " near ", *left,
                             ", and that is no bevel. Let it reach through the wall, or mill it elsewhere."});
      }
    }
  }

  // Leaves the wall's outline as it is, and its pieces in `sheets_`.
  void subtract(Wall& wall, std::span<const Contour> regions, std::span<const WallCutter> seen) {
    const drivers::Boundary boundary = drivers::boundary_of(wall.outline, regions);
    if (boundary.broken_at || boundary.too_many_meet) {
      cutters_[0].record.fail("BadContour",
                              {"and the other cutouts graze each other on face ", kernel::name_of(wall.face),
                               " too closely to be followed. Let them overlap clearly, or join them."});
    }
    const std::vector<Opening> sources = std::exchange(wall.openings, {});
    for (const drivers::Ring& ring : boundary.rings) {
      const double area_mm2 = kernel::area_mm2(ring.edges);
      // Where a cutter ends on the part's own edge, rounding leaves a sliver.
      if (std::abs(area_mm2) < kSkinMm / 2 * kernel::length_mm(ring.edges)) continue;
      const std::size_t source = std::ranges::max(ring.origins, {}, &drivers::Origin::contour).contour;
      Opening piece{without_splits(ring.edges), source == 0 ? wall.line : sources[source - 1].line};
      add_bevels(seen, span_of(wall), piece.contour, wall);
      if (area_mm2 < 0) {
        wall.openings.push_back(std::move(piece));
      } else {
        sheets_.push_back({&wall, std::move(piece), area_mm2 * span_of(wall).thickness_mm()});
      }
    }
  }

  [[nodiscard]] bool are_joined(const Sheet& a, const Sheet& b) const {
    if (kernel::is_flange(a.wall->face) == kernel::is_flange(b.wall->face)) return false;
    const Record& any = cutters_[0].record;
    return std::ranges::any_of(common(steel_along(a, span_of(*b.wall), any), steel_along(b, span_of(*a.wall), any)),
                               [](const Span& span) { return span.high_mm - span.low_mm > kSkinMm; });
  }

  // For each sheet, the first of those that hang together with it.
  [[nodiscard]] std::vector<std::size_t> bodies() const {
    std::vector<std::size_t> body(sheets_.size());
    std::iota(body.begin(), body.end(), 0);
    for (std::size_t a = 0; a < sheets_.size(); ++a) {
      for (std::size_t b = a + 1; b < sheets_.size(); ++b) {
        if (body[a] == body[b] || !are_joined(sheets_[a], sheets_[b])) continue;
        const std::size_t first = std::min(body[a], body[b]);
        const std::size_t later = std::max(body[a], body[b]);
        std::ranges::replace(body, later, first);
      }
    }
    return body;
  }

  void keep_what_hangs_together() {
    const std::vector<std::size_t> body = bodies();
    std::vector<double> volumes_mm3(body.size());
    for (std::size_t index = 0; index < body.size(); ++index) volumes_mm3[body[index]] += sheets_[index].volume_mm3;
    const auto kept = static_cast<std::size_t>(std::ranges::max_element(volumes_mm3) - volumes_mm3.begin());
    for (Wall& wall : part_.walls) wall.outline.clear();
    double lost_mm3 = 0;
    std::uint32_t lost_line = 0;
    for (std::size_t index = 0; index < body.size(); ++index) {
      Sheet& sheet = sheets_[index];
      if (body[index] != kept) {
        lost_mm3 += sheet.volume_mm3;
        lost_line = sheet.outline.line;
      } else if (sheet.wall->outline.empty()) {
        sheet.wall->outline = std::move(sheet.outline.contour);
        sheet.wall->line = sheet.outline.line;
      } else {
        sheet.wall->islands.push_back(std::move(sheet.outline));
      }
    }
    if (lost_mm3 > 0) note_loose_steel(lost_mm3 / volumes_mm3[kept], lost_line, remarks_);
    for (Wall& wall : part_.walls) {
      if (lost_mm3 > 0) drop_work_on_lost_steel(wall);
      if (!wall.outline.empty()) continue;
      cutters_[0].record.fail("NotSupported", {"and the other cutouts take all of wall ", kernel::name_of(wall.face),
                                               ". Model the section that is left."});
    }
  }

  static void drop_work_on_lost_steel(Wall& wall) {
    const auto is_kept = [&](Point point) {
      return kernel::encloses(wall.outline, point) || std::ranges::any_of(wall.islands, [&](const Opening& each) {
               return kernel::encloses(each.contour, point);
             });
    };
    const auto beside = [](const Edge& edge) { return edge.point_at(0.5) + left_of(edge.direction_at(0.5)) * 0.01; };
    std::erase_if(wall.openings, [&](const Opening& each) { return !is_kept(beside(each.contour[0])); });
    std::erase_if(wall.bevels, [&](const drivers::Bevel& each) { return !is_kept(beside(each.edge)); });
  }

  std::span<const Cutter> cutters_;
  drivers::Part& part_;
  std::vector<bool>& used_;
  Remarks& remarks_;
  std::vector<Sheet> sheets_;
};

}  // namespace

void note_loose_steel(double share, std::uint32_t line, Remarks& remarks) {
  constexpr double kMostOffcut = 0.25;
  if (share > kMostOffcut) {
    return remarks.error("FallsApart", line, {"falls into pieces at a cutout. Make each piece a member of its own."});
  }
  remarks.warning("FallsApart", line,
                  {"has a cutout that leaves a loose piece of ", 100 * share,
                   " % of its steel, which is scrap. Let the cutout cover it if that is meant."});
}

void cut_walls(std::span<const Cutter> cutters, Piece& piece, std::vector<bool>& used, Remarks& remarks) {
  WallWork(cutters, piece, used, remarks).run();
}

}  // namespace steelpost::postproc::pss
