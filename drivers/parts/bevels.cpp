#include "drivers/parts/planning.hpp"

// Each bevel is a pass of the tilted torch, before the square cut. Contours here have the steel on their left.
namespace steelpost::drivers {
namespace {

constexpr double kOnEdgeMm = 0.05;
// Edges that turn by less share a pass. At a corner that turns by more than the second, a bevel runs out into the
// scrap.
constexpr double kSmoothDeg = 10;
constexpr double kCornerDeg = 30;

bool lies_on(const Edge& edge, const Edge& other) {
  return std::ranges::all_of(std::array{0.0, 0.5, 1.0},
                             [&](double share) { return other.distance_mm(edge.point_at(share)) < kOnEdgeMm; });
}

bool are_alike(const Bevel* a, const Bevel* b) {
  return a != nullptr && b != nullptr && (a->angle - b->angle).magnitude().deg < 0.05 &&
         std::abs(a->start_height.mm - b->start_height.mm) < 0.01;
}

// One end of a pass.
struct End {
  Angle turn;  // of the contour there; positive at an outer corner
  bool meets_its_like = false;
};

struct Run {
  const Bevel* bevel = nullptr;
  Contour edges;
  std::optional<std::array<End, 2>> ends;  // none where it goes all the way round
  bool on_outline = false;
};

// `bevels` has one or none for each edge.
void add_runs(const Contour& contour, std::span<const Bevel* const> bevels, bool on_outline, std::vector<Run>& runs) {
  const std::size_t count = contour.size();
  const auto end_after = [&](std::size_t index) {
    const std::size_t next = (index + 1) % count;
    return End{kernel::angle_between(contour[index].direction_at(1), contour[next].direction_at(0)),
               are_alike(bevels[index], bevels[next])};
  };
  const auto runs_on = [&](std::size_t index) {
    const End end = end_after(index);
    return end.meets_its_like && end.turn.magnitude().deg <= kSmoothDeg;
  };
  bool goes_round = true;
  for (std::size_t first = 0; first < count; ++first) {
    const std::size_t before = (first + count - 1) % count;
    if (runs_on(before)) continue;
    goes_round = false;
    if (bevels[first] == nullptr) continue;
    Contour edges{contour[first]};
    std::size_t last = first;
    for (; runs_on(last); edges.push_back(contour[last])) last = (last + 1) % count;
    runs.push_back({bevels[first], std::move(edges), std::array{end_after(before), end_after(last)}, on_outline});
  }
  if (goes_round) runs.push_back({bevels[0], contour, std::nullopt, on_outline});
}

class Pass {
 public:
  Pass(const Planning& wall, const PartShape::Wall& shape, const Run& run, std::size_t row)
      : wall_(wall), shape_(shape), run_(run), bevel_(*run.bevel), row_(row), kerf_mm_(wall.chart[row].kerf_mm) {
    const double thickness_mm = wall.thickness().mm;
    const double foot_mm = thickness_mm - std::clamp(bevel_.start_height.mm, 0.0, thickness_mm);
    const double near_mm = foot_mm * kernel::tangent(bevel_.angle);
    const double far_mm = (foot_mm - thickness_mm) * kernel::tangent(bevel_.angle);
    const double width_mm = kerf_mm_ / kernel::sine_cosine(bevel_.angle).cosine;
    setback_mm_ = std::max(near_mm, far_mm);
    overhang_mm_ = width_mm - std::min(near_mm, far_mm);
    centre_mm_ = (wall.side() == wall.face() ? near_mm : far_mm) - width_mm / 2;
  }

  // Empty where the jet would hit the part. `stops` says whether it ends in the steel.
  [[nodiscard]] std::optional<Burning> burning(bool& stops) const {
    Contour edges = run_.edges;
    if (run_.ends) {
      stops = !finish(edges, (*run_.ends)[1], false);
      kernel::reverse(edges);
      stops = !finish(edges, (*run_.ends)[0], true) || stops;
      kernel::reverse(edges);
    }
    if (!std::ranges::all_of(edges, [&](const Edge& edge) { return is_clear(edge); })) return std::nullopt;
    TorchPath path = offset(edges);
    const Angle outward = wall_.side() == wall_.face() ? bevel_.angle : -bevel_.angle;
    // The part is on the torch's right, as for a square cut.
    if (!wall_.is_mirrored()) kernel::reverse(path);
    const CutRow& row = wall_.chart[row_];
    return Burning{{std::move(path)}, row_, row, row.speed_mm_min, 0, wall_.is_mirrored() ? -outward : outward};
  }

 private:
  // Lets the last edge run out, and returns true; or ends it so that the kerf stays within it.
  bool finish(Contour& edges, const End& end, bool is_reversed) const {
    const Edge last = edges.back();
    if (end.turn.deg >= kCornerDeg || (end.meets_its_like && end.turn.deg > 0)) {
      const kernel::SineCosine turn = kernel::sine_cosine({std::min(end.turn.deg, 90.0)});
      const double length_mm = (setback_mm_ * turn.cosine + 1.5 * kerf_mm_) / turn.sine;
      const Edge run_out{last.to, last.to + last.direction_at(1) * length_mm, {}};
      if (is_clear(is_reversed ? run_out.reversed() : run_out)) {
        edges.push_back(run_out);
        return true;
      }
    }
    edges.back() = last.between(0, std::max(0.6, 1 - kerf_mm_ / 2 / last.length_mm()));
    return false;
  }

  // Whether the jet keeps off the part where it comes out beside the edge.
  [[nodiscard]] bool is_clear(const Edge& edge) const {
    const bool is_tight = edge.is_arc() && edge.radius_mm() <= (edge.sweep.deg > 0 ? setback_mm_ : overhang_mm_);
    const int steps = 1 + static_cast<int>(std::min(edge.length_mm() / 3, 100.0));
    const int lanes = 1 + static_cast<int>(std::min(overhang_mm_ / 3, 20.0));
    for (int step = 0; step <= steps && !is_tight; ++step) {
      const Point on = edge.point_at(1.0 * step / steps);
      const Point outward = left_of(edge.direction_at(1.0 * step / steps)) * -overhang_mm_;
      for (int lane = 1; lane <= lanes; ++lane) {
        if (is_on_steel(shape_, on + outward * (1.0 * lane / lanes))) return false;
      }
    }
    return !is_tight;
  }

  [[nodiscard]] TorchPath offset(const Contour& edges) const {
    const auto joint = [&](const Edge& before, const Edge& after) {
      const Point a = left_of(before.direction_at(1));
      const Point b = left_of(after.direction_at(0));
      return after.from + (a + b) * (centre_mm_ / (1 + dot(a, b)));
    };
    TorchPath path = edges;
    for (std::size_t index = 1; index < edges.size(); ++index) {
      path[index - 1].to = path[index].from = joint(edges[index - 1], edges[index]);
    }
    if (run_.ends) {
      path.front().from = edges.front().from + left_of(edges.front().direction_at(0)) * centre_mm_;
      path.back().to = edges.back().to + left_of(edges.back().direction_at(1)) * centre_mm_;
    } else {
      path.back().to = path.front().from = joint(edges.back(), edges.front());
    }
    return path;
  }

  const Planning& wall_;
  const PartShape::Wall& shape_;
  const Run& run_;
  const Bevel& bevel_;
  std::size_t row_;
  double kerf_mm_;
  // From the edge: how far the bevel reaches into the steel, how far the jet into the scrap, and where the torch is.
  double setback_mm_ = 0;
  double overhang_mm_ = 0;
  double centre_mm_ = 0;
};

void plan_run(const Planning& wall, const PartShape::Wall& shape, const Run& run) {
  const Bevel& bevel = *run.bevel;
  const std::string what =
      sentence({"a bevel of ", bevel.angle, " from ", bevel.edge.from, " on face ", kernel::name_of(wall.face())});
  const auto leave = [&](const std::string& lacks) { wall.leave_to_hand("bevels", bevel.line, what, lacks); };
  if (!wall.settings.has("bevel-head")) return leave("no bevel head");
  if (bevel.angle.magnitude().deg > wall.settings.most_bevel_deg) {
    return leave(sentence({"a torch that tilts at most ", Angle{wall.settings.most_bevel_deg}}));
  }
  const Length depth{wall.thickness().mm / kernel::sine_cosine(bevel.angle).cosine};
  const auto row = wall.row_for(depth);
  if (!row) return leave(sentence({"no torch for a slanting cut of ", depth}));
  bool stops = false;
  std::optional<Burning> burning = Pass(wall, shape, run, *row).burning(stops);
  if (!burning) return leave("no way to burn it, as the tilted jet would hit the part");
  if (stops) {
    wall.remarks.warning("BevelEndsInSteel", bevel.line,
                         {"has ", what, " that ends where the torch cannot run out. Chip its wedge off there."});
  }
  const Reference reference = wall.plan.wall->reference;
  for (const Edge& edge : run.edges) {
    const Length start{std::clamp(bevel.start_height.mm, 0.0, wall.thickness().mm)};
    wall.recipe.shape.slopes.push_back({wall.face(), edge, bevel.angle, start, wall.thickness(), reference});
  }
  wall.add({wall.side(), kernel::Operation::burn(wall.face(), {kernel::length_mm(run.edges)}), *std::move(burning),
            run.on_outline, reference, bevel.line});
}

}  // namespace

void plan_bevels(const Planning& wall, const PartShape::Wall& shape) {
  std::vector<const Bevel*> bevels;
  for (const Bevel& bevel : wall.plan.bevels) {
    const double height_mm = bevel.angle.deg > 0 ? wall.thickness().mm - bevel.start_height.mm : bevel.start_height.mm;
    if (height_mm > kOnEdgeMm) {
      bevels.push_back(&bevel);
    } else {
      wall.remarks.warning("BadBevel", bevel.line,
                           {"has a bevel of ", bevel.angle, " that starts at a height of ", bevel.start_height, " in ",
                            wall.thickness(), " of steel, and so takes nothing away. Check its sign and its height."});
    }
  }
  std::vector<const Bevel*> unplaced = bevels;
  std::vector<Run> runs;
  for (std::size_t index = 0; index <= shape.openings.size() && !bevels.empty(); ++index) {
    Contour contour = index == 0 ? shape.outline : shape.openings[index - 1];
    kernel::orient(contour, index == 0);
    // The underside first, as its wedge then drops clear.
    for (const bool on_top : {false, true}) {
      std::vector<const Bevel*> of_edges;
      for (const Edge& edge : contour) {
        const auto found = std::ranges::find_if(bevels, [&](const Bevel* bevel) {
          return ((bevel->angle.deg > 0) == (wall.side() == wall.face())) == on_top && lies_on(edge, bevel->edge);
        });
        of_edges.push_back(found == bevels.end() ? nullptr : *found);
        std::erase(unplaced, of_edges.back());
      }
      add_runs(contour, of_edges, index == 0, runs);
    }
  }
  for (const Bevel* bevel : unplaced) {
    wall.remarks.error("BadBevel", bevel->line,
                       {"has a bevel of ", bevel->angle, " from ", bevel->edge.from, " on face ",
                        kernel::name_of(wall.face()), " that has no edge of the part to itself. Check its contour."});
  }
  for (const Run& run : runs) plan_run(wall, shape, run);
}

}  // namespace steelpost::drivers
