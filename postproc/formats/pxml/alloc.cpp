#include "postproc/formats/pxml/alloc.hpp"

#include <set>

#include "kernel/bar/frame.hpp"
#include "postproc/formats/pxml/shape.hpp"

namespace steelpost::postproc::pxml {
namespace {

// The core of a guiding bar, with corners for bends, and straight on past both ends (PXML 3.12.1).
class GuidePath {
 public:
  explicit GuidePath(const BarEntry& guide) : start_(guide.at) {
    Pose frame = Pose{guide.at} * Pose::about_z(guide.heading);
    Pose turn;
    double from_mm = 0;
    for (const BarSegment& segment : guide.bar.segments) {
      const Pose before = turned_by(frame, segment.twist, {});
      if (segment.rolled) {
        const double arc_mm = (theoretical_length(segment) - segment.length).mm;
        stretches_.push_back({from_mm, before, turn, &segment, arc_mm});
        from_mm += arc_mm;
      }
      frame = segment.rolled ? along_arc(before, segment, 1) : turned_by(before, {}, segment.bend);
      // The first segment's angles are no bend.
      if (!stretches_.empty()) turn = rotation(before, frame) * turn;
      stretches_.push_back({from_mm, frame, turn});
      from_mm += segment.length.mm;
      frame.origin = frame.placed({segment.length.mm, 0, 0});
    }
  }

  // What takes a guided bar from the path's start to that position. One right at a corner is not yet turned.
  [[nodiscard]] Pose move_to(double position_mm) const {
    constexpr double kNoiseMm = 1e-3;
    const Stretch& stretch = *(std::ranges::lower_bound(stretches_.begin() + 1, stretches_.end(),
                                                        position_mm - kNoiseMm, {}, &Stretch::from_mm) -
                               1);
    const double along_mm = position_mm - stretch.from_mm;
    const Pose there = stretch.arc != nullptr ? along_arc(stretch.frame, *stretch.arc, along_mm / stretch.arc_mm)
                                              : stretch.frame * Pose{{along_mm, 0, 0}};
    return Pose{there.origin} * rotation(stretch.frame, there) * stretch.turn * Pose{start_ * -1};
  }

 private:
  struct Stretch {
    double from_mm = 0;
    Pose frame;
    Pose turn;  // of all the bends before it; twists turn nothing
    const BarSegment* arc = nullptr;
    double arc_mm = 0;
  };

  static Pose rotation(const Pose& from, const Pose& to) {
    Pose turn = to * from.inverse();
    turn.origin = {};
    return turn;
  }

  Vector start_;
  std::vector<Stretch> stretches_;
};

Vector direction_of_stagger(const BarEntry& entry) {
  const std::array segments{entry.bar.segments.front(), BarSegment{.twist = entry.second_twist}};
  return kernel::frame_of(entry.heading, segments).stagger;
}

class AllocReader {
 public:
  AllocReader(std::span<BarEntry> bars, std::span<const BarEntry> guides, const Document& document, Remarks& remarks)
      : bars_(bars), guides_(guides), document_(document), remarks_(remarks), allocated_(bars.size()) {}

  void read(Node alloc) {
    Node guide;
    std::vector<Node> regions;
    document_.read_fields(alloc, {{"GuidingBar", &guide}}, remarks_, [&](Node child, std::string_view name) {
      same_ignoring_case(name, "Region") ? regions.push_back(child) : document_.pass_over(child, {"Type"}, remarks_);
    });
    path_.reset();
    start_mm_ = 0;
    if (const std::optional<std::size_t> index = index_of(guide, guides_)) {
      if (guides_[*index].remarks.failed()) {
        return remarks_.error("BadValue", document_.line_of(guide),
                              {"staggers bars along a GuidingBar that cannot be read. Correct that bar."});
      }
      path_.emplace(guides_[*index]);
    }
    for (const Node region : regions) read_region(region);
  }

  void settle_counts() {
    for (std::size_t index = 0; index < bars_.size(); ++index) {
      BarEntry& entry = bars_[index];
      const std::uint64_t places = allocated_[index];
      if (places == 0 || places == entry.count || entry.count == 0 || entry.remarks.failed()) continue;
      entry.remarks.warning(
          "AllocCount", entry.line,
          {entry.is_wire ? "has a wire with " : "has ", "a PieceCount of ", entry.count, " and ", places,
           " places in its Alloc, so ",
           places > entry.count ? "the last places stay empty" : "the rest lie at the bar's own X, Y and Z",
           ". Check PieceCount."});
      while (has_room(entry)) add(entry, {});
    }
  }

 private:
  std::optional<std::size_t> index_of(Node node, std::span<const BarEntry> among) {
    const std::int64_t index = text_of(node).empty() ? -1 : document_.integer(node, -1e10, 1e10, remarks_).value_or(-1);
    return index >= 0 && index < std::ssize(among) ? std::optional(static_cast<std::size_t>(index)) : std::nullopt;
  }

  void read_region(Node region) {
    struct {
      Node intervals, pitch, begin, end, bar;
    } field;
    document_.read_row(region,
                       {{"IntervalCount", &field.intervals},
                        {"Pitch", &field.pitch},
                        {"IncludeBegin", &field.begin},
                        {"IncludeEnd", &field.end},
                        {"RefIndex", &field.bar}},
                       remarks_);
    if (field.intervals.empty()) {
      remarks_.error("MissingValue", document_.line_of(region), {"has a Region with no IntervalCount. Add it."});
    }
    const std::int64_t intervals = document_.integer(field.intervals, 0, kMostPieces, remarks_).value_or(0);
    const double pitch_mm = document_.number(field.pitch, -kFarthestMm, kFarthestMm, remarks_);
    const bool is_pile = pitch_mm == 0 && intervals > 0;
    const std::int64_t first = document_.flag(field.begin, remarks_) ? 0 : 1;
    const std::int64_t last = document_.flag(field.end, remarks_) ? intervals : intervals - 1;
    if (const std::optional<std::size_t> index = index_of(field.bar, bars_); index && !bars_[*index].remarks.failed()) {
      BarEntry& entry = bars_[*index];
      // Other faults in the places of a loose bar are warnings, as they change no piece.
      if (!entry.is_wire && parse_number(text_of(field.intervals)) > kMostPieces) {
        entry.remarks.error("TooLarge", document_.line_of(field.intervals),
                            {"has an IntervalCount past the limit of ", kMostPieces, ". Correct it."});
      }
      allocated_[*index] += static_cast<std::uint64_t>(std::max<std::int64_t>(0, last - first + 1));
      const Vector direction = direction_of_stagger(entry);
      for (std::int64_t step = first; step <= last && has_room(entry); ++step) {
        const double position_mm = start_mm_ + static_cast<double>(step) * pitch_mm;
        if (is_pile) entry.piled.push_back(entry.extras.stagger.size());
        add(entry, path_ ? path_->move_to(position_mm) : Pose{direction * position_mm});
      }
    }
    start_mm_ += static_cast<double>(intervals) * pitch_mm;
  }

  [[nodiscard]] bool has_room(const BarEntry& entry) const {
    const std::uint64_t placed = entry.extras.stagger.size();
    return placed < entry.count && placed < kMostPlaces && (entry.is_wire || loose_places_ < kMostPlaces);
  }

  void add(BarEntry& entry, const Pose& move) {
    entry.extras.stagger.push_back(move);
    if (!entry.is_wire) ++loose_places_;
  }

  std::span<BarEntry> bars_;
  std::span<const BarEntry> guides_;
  const Document& document_;
  Remarks& remarks_;
  std::vector<std::uint64_t> allocated_;
  std::uint64_t loose_places_ = 0;
  std::optional<GuidePath> path_;
  double start_mm_ = 0;
};

}  // namespace

void stagger(std::span<BarEntry> bars, std::span<const Node> allocs, const Document& document, Remarks& remarks) {
  AllocReader reader(bars, bars, document, remarks);
  for (const Node alloc : allocs) {
    if (!is_for_girders(alloc)) reader.read(alloc);
  }
  reader.settle_counts();
}

std::optional<BarEntry> take_unmounted(BarEntry& wire) {
  if (!wire.is_wire || wire.piled.empty()) return std::nullopt;
  const std::vector<Pose>& moves = wire.extras.stagger;
  std::set<std::array<double, 3>> taken;
  const auto take_place = [&](std::size_t piece) {
    const Vector in_tenths = moves[piece].placed(wire.at) * 10;
    return taken.insert({std::round(in_tenths.x), std::round(in_tenths.y), std::round(in_tenths.z)}).second;
  };
  const auto is_piled = [&](std::size_t piece) { return std::ranges::binary_search(wire.piled, piece); };
  for (std::size_t piece = 0; piece < moves.size(); ++piece) {
    if (!is_piled(piece)) take_place(piece);
  }
  std::vector<Pose> welded;
  std::vector<Pose> unmounted;
  for (std::size_t piece = 0; piece < moves.size(); ++piece)
    (is_piled(piece) && !take_place(piece) ? unmounted : welded).push_back(moves[piece]);
  if (unmounted.empty()) return std::nullopt;

  BarEntry loose = wire;
  loose.is_wire = false;
  loose.weld_points.clear();
  loose.count = unmounted.size();
  loose.extras.stagger = std::move(unmounted);
  wire.count -= loose.count;
  wire.extras.stagger = std::move(welded);
  return loose;
}

bool is_for_girders(Node alloc) { return same_ignoring_case(type_of(alloc), "Girder"); }

void stagger_girders(std::span<BarEntry> girders, std::span<const BarEntry> bars, std::span<const Node> allocs,
                     const Document& document, Remarks& remarks) {
  AllocReader reader(girders, bars, document, remarks);
  for (const Node alloc : allocs) {
    if (is_for_girders(alloc)) reader.read(alloc);
  }
  reader.settle_counts();
}

}  // namespace steelpost::postproc::pxml
