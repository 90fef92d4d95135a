#include "drivers/mesh_bender/bend_order.hpp"

#include <numeric>
#include <set>

namespace steelpost::drivers::mesh_bender {
namespace {

constexpr int kMostAttempts = 200;

// Makes whatever is free, the stable layer last. At a dead end it learns which hinges must come before the ones that
// were raised into their way, and begins again.
class Search {
 public:
  Search(const Mesh& mesh, const Sheet& sheet, std::span<const BendingTool> tools, const Tooling& tooling)
      : mesh_(mesh), hinges_(sheet.hinges), tools_(tools), table_(sheet, tooling), waits_for_(hinges_.size()) {
    for (std::size_t hinge = 0; hinge < hinges_.size(); ++hinge) {
      if (hinges_[hinge].parent != kHeld) waits_for_[hinges_[hinge].parent].insert(hinge);
      auto& [low_mm, high_mm] = extents_.emplace_back(kernel::Box::kFar, -kernel::Box::kFar);
      for (const Bend& bend : hinges_[hinge].bends) {
        low_mm = std::min(low_mm, dot(bend.flap.origin, first_of(hinge).flap.line()));
        high_mm = std::max(high_mm, dot(bend.flap.origin, first_of(hinge).flap.line()));
      }
    }
    find_lines();
  }

  // False, with `collision` set, where there is no way.
  bool run() {
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      table_.start_again();
      strokes.clear();
      is_done_.assign(hinges_.size(), false);
      for (bool moved = true; moved;) {
        blocked_.clear();
        moved = false;
        for (const Line& line : lines_) moved = work_on(line) || moved;
      }
      if (std::ranges::all_of(is_done_, std::identity{})) return true;
      if (!learn()) break;
    }
    return false;
  }

  std::vector<Stroke> strokes;
  Collision collision;

 private:
  // Hinges that one stroke could make, in their order along it.
  using Line = std::vector<std::size_t>;

  [[nodiscard]] const Bend& first_of(std::size_t hinge) const { return hinges_[hinge].bends.front(); }

  void find_lines() {
    std::vector<std::size_t> all(hinges_.size());
    std::iota(all.begin(), all.end(), 0);
    std::ranges::stable_sort(all, {}, [&](std::size_t hinge) {
      const kernel::Flap& flap = first_of(hinge).flap;
      const auto whole = kernel::nearest_integer;
      return std::tuple(-mesh_.bent->wires[first_of(hinge).wire].rank,
                        whole(kernel::arc_tangent(flap.outward.y, flap.outward.x).deg + 360.25) % 360,
                        -whole(dot(flap.origin, flap.outward)));
    });
    for (const std::size_t hinge : all) {
      const auto line = std::ranges::find_if(lines_, [&](const Line& each) {
        return tools_[hinge] == tools_[each.front()] && are_alike(mesh_, first_of(each.front()), first_of(hinge));
      });
      (line == lines_.end() ? lines_.emplace_back() : *line).push_back(hinge);
    }
    for (Line& line : lines_)
      std::ranges::stable_sort(line, {}, [&](std::size_t hinge) { return extents_[hinge].first; });
  }

  [[nodiscard]] bool is_ready(std::size_t hinge) const {
    return !is_done_[hinge] &&
           std::ranges::all_of(waits_for_[hinge], [&](std::size_t other) { return is_done_[other]; });
  }

  [[nodiscard]] Stroke stroke_of(std::span<const std::size_t> hinges) const {
    const Bend& first = first_of(hinges.front());
    Stroke stroke{{hinges.begin(), hinges.end()}, first.flap, {}, first.shape.tilt, tools_[hinges.front()], first.wire};
    const double low_mm = extents_[hinges.front()].first;
    for (const std::size_t hinge : hinges) {
      stroke.span = std::max(stroke.span, Length{extents_[hinge].second - low_mm});
      stroke.wires += hinges_[hinge].bends.size();
    }
    const Vector line = first.flap.line();
    stroke.flap.origin = first.flap.origin + line * (low_mm + stroke.span.mm / 2 - dot(first.flap.origin, line));
    return stroke;
  }

  // From each hinge on, the beam takes as many as are free together.
  bool work_on(const Line& line) {
    Line ready = line;
    std::erase_if(ready, [&](std::size_t hinge) { return !is_ready(hinge); });
    const std::size_t before = strokes.size();
    for (std::span<const std::size_t> rest(ready); !rest.empty();) {
      // A hinge takes along those that lie between its wires, and a double wire its partner.
      std::vector<std::size_t> sizes;
      double reached_mm = extents_[rest.front()].second;
      const double beside_mm = mesh_.wires[first_of(rest.front()).wire].diameter.mm + 1;
      const bool is_beam = tools_[rest.front()] == BendingTool::beam;
      for (std::size_t size = 1; size <= rest.size() && (is_beam || size == 1); ++size) {
        if (!is_beam || size == rest.size() || extents_[rest[size]].first > reached_mm + beside_mm)
          sizes.push_back(size);
        if (size < rest.size()) reached_mm = std::max(reached_mm, extents_[rest[size]].second);
      }
      rest = rest.subspan(make_longest(rest, sizes));
    }
    return strokes.size() > before;
  }

  // Returns how many of `hinges` it is done with.
  std::size_t make_longest(std::span<const std::size_t> hinges, std::span<const std::size_t> sizes) {
    std::optional<Stroke> best;
    std::optional<Collision> least;
    // All at once is the usual case, so it comes first; then by halves.
    for (std::size_t low = 0, high = sizes.size(), next = high - 1; low < high; next = (low + high) / 2) {
      Stroke stroke = stroke_of(hinges.first(sizes[next]));
      if (const std::optional<Collision> found = table_.try_out(stroke)) {
        least = found;
        high = next;
      } else {
        best = std::move(stroke);
        low = next + 1;
      }
    }
    if (!best) {
      for (const std::size_t hinge : hinges.first(sizes.front()))
        blocked_.emplace_back(hinge, least.value_or(Collision{}));
      return sizes.front();
    }
    table_.make(*best);
    for (const std::size_t hinge : best->hinges) is_done_[hinge] = true;
    return strokes.emplace_back(std::move(*best)).hinges.size();
  }

  // Whether `later` must wait for `earlier`, however indirectly.
  [[nodiscard]] bool must_wait(std::size_t later, std::size_t earlier) const {
    std::set<std::size_t> seen{later};
    for (std::vector<std::size_t> open{later}; !open.empty();) {
      const std::size_t hinge = open.back();
      open.pop_back();
      for (const std::size_t other : waits_for_[hinge]) {
        if (seen.insert(other).second) open.push_back(other);
      }
    }
    return seen.contains(earlier);
  }

  bool learn() {
    bool learnt = false;
    for (const auto& [hinge, found] : blocked_) {
      collision = found;
      // What never moves is in the way in every order.
      if (found.other.hinge == kHeld && !found.other.is_raised()) return false;
      if (!found.other.is_raised()) continue;
      std::size_t culprit = found.other.first_raised_by;
      while (hinges_[culprit].parent != kHeld && is_done_[hinges_[culprit].parent]) culprit = hinges_[culprit].parent;
      if (!must_wait(hinge, culprit)) learnt = waits_for_[culprit].insert(hinge).second || learnt;
    }
    return learnt;
  }

  const Mesh& mesh_;
  const std::vector<Hinge>& hinges_;
  std::span<const BendingTool> tools_;
  Table table_;
  std::vector<std::set<std::size_t>> waits_for_;
  std::vector<std::pair<double, double>> extents_;  // of each hinge, along its line
  std::vector<Line> lines_;
  std::vector<bool> is_done_;
  std::vector<std::pair<std::size_t, Collision>> blocked_;
};

void refuse(const Mesh& mesh, const Collision& found, const Tooling& tooling, const std::string& machine,
            Remarks& remarks) {
  using Kind = Collision::Kind;
  const Wire& wire = mesh.wires[found.wire];
  const std::string own = name_of(wire);
  const std::string other = name_of(mesh.wires[found.other.wire]);
  const auto collide = [&](Words what, const char* remedy) {
    remarks.error("BendCollision", wire.line,
                  {"has no free order of bends on ", machine, ": ", sentence(what), ", both given as they lie flat. ",
                   remedy, ", or give one of them the ReinforcementType 8 and add it by hand."});
  };
  switch (found.kind) {
    case Kind::wire: collide({own, " is raised into ", other}, "Shorten or move one"); break;
    case Kind::clamp:
      if (found.other.wire != found.wire) {
        collide({"the clamp on ", own, " meets ", other}, "Keep raised steel away from that bend");
        break;
      }
      remarks.error(
          "BendCollision", wire.line,
          {"cannot be bent on ", machine, ": the end of ", own, ", given as it lies flat, comes round into the ",
           "clamp. Open or shorten that hook, or give the wire the ReinforcementType 8 and add it by hand."});
      break;
    case Kind::folding_bar: collide({"the bar that folds ", own, " meets ", other}, "Move one"); break;
    case Kind::under_beam:
      collide({"the tool that bends ", own, " would also bend ", other}, "Give both one diameter, mandrel and bend");
      break;
    case Kind::long_beam:
    case Kind::long_flap: {
      const bool is_beam = found.kind == Kind::long_beam;
      remarks.error(is_beam ? "MaxBeamLength" : "MaxFlap", wire.line,
                    {"needs a ", is_beam ? "beam of " : "flap of ", found.size, " at ", own, "; ", machine,
                     " takes at most ", Length{is_beam ? tooling.most_beam_mm : tooling.most_flap_mm}, ". Split it."});
      break;
    }
    case Kind::undecided:
      remarks.error("TooLarge", 0, {"has too many bends and wires to prove an order of bends free. Split it."});
      break;
  }
  remarks.at_point(found.at);
}

}  // namespace

std::vector<Stroke> order_bends(const Mesh& mesh, const Sheet& sheet, std::span<const BendingTool> tools,
                                const Tooling& tooling, const std::string& machine, Remarks& remarks) {
  Search search(mesh, sheet, tools, tooling);
  if (search.run()) return std::move(search.strokes);
  refuse(mesh, search.collision, tooling, machine, remarks);
  return {};
}

}  // namespace steelpost::drivers::mesh_bender
