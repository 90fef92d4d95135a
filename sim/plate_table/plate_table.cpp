#include "sim/plate_table/plate_table.hpp"

#include "kernel/job/job_generated.h"
#include "sim/part/details.hpp"
#include "sim/part/head.hpp"
#include "sim/part/measure.hpp"

namespace steelpost::sim {
namespace {

// A piece is looked for this far round its place. One that is still joined to the sheet reaches that far.
constexpr double kSurroundMm = 100;

class PlateTable final : public Model {
 public:
  explicit PlateTable(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        gantry_(kernel::axis_bit(wiring.axis("x")) | kernel::axis_bit(wiring.axis("y"))),
        load_(wiring.output("load")),
        loaded_(wiring.input("load_on")),
        head_(wiring, "", "x", "y") {}

  [[nodiscard]] kernel::AxisMask length_axes() const override { return gantry_; }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.becomes(loaded_)) load(static_cast<std::uint32_t>(scene.outputs[load_] - 1));
    return head_.step(scene, facing_, workings_, *this);
  }

 private:
  struct Finished {
    Polyline outline;
    kernel::Box bounds;
  };

  void load(std::uint32_t stock) {
    workings_ = {};
    finished_.clear();
    checked_removals_ = 0;
    facing_ = {};
    if (stock >= stock_.size()) return;
    const fb::Stock& sheet = *stock_.Get(stock);
    size_ = {sheet.length_mm(), sheet.height_mm()};
    facing_ = {.has_steel = true, .surface_mm = sheet.web_mm(), .thickness_mm = sheet.web_mm()};
  }

  // Finished pieces stay on the table, where a later one's tools could still spoil them.
  void check_finished_pieces() {
    for (const Removal& removal : std::span(workings_.removals()).subspan(checked_removals_)) {
      for (const Finished& piece : finished_) {
        const auto inside = [&](Point point) { return ring_encloses(piece.outline, point); };
        if (piece.bounds.meets(removal.bounds) && std::ranges::any_of(removal.path, inside)) {
          defect("a tool ran into a finished piece");
        }
      }
    }
    checked_removals_ = workings_.removals().size();
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) override {
    const fb::PartShape* part = ordered.shape_as_PartShape();
    if (part == nullptr || part->walls()->size() != 1) return {.defects = {"a plate table makes plates only"}};
    check_finished_pieces();
    const Rings wanted = ordered_rings(*part->walls()->Get(0));
    kernel::Box place;
    for (const Polyline& ring : wanted) {
      for (const Point point : ring) place.include(placement.to_machine(point));
    }
    const auto on_sheet = [&](Point point) {
      return Point{std::clamp(point.x, 0.0, size_.x), std::clamp(point.y, 0.0, size_.y)};
    };
    const Point low = on_sheet(place.grown(kSurroundMm).low);
    const Point high = on_sheet(place.grown(kSurroundMm).high);
    const Rings formed =
        formed_rings({low, {high.x, low.y}, high, {low.x, high.y}}, workings_.removals(), 0, placement, wanted);

    Measurement measurement;
    compare_wall(formed, wanted, 0, measurement);
    compare_details(workings_.details, *part, placement, measurement);
    workings_.start_next_piece();
    if (!wanted.empty()) {
      Finished& piece = finished_.emplace_back(Finished{wanted.front(), place});
      for (Point& point : piece.outline) point = placement.to_machine(point);
    }
    return measurement;
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  kernel::AxisMask gantry_;
  std::size_t load_;
  kernel::SignalMask loaded_;
  Head head_;

  Point size_;
  Facing facing_;
  Workings workings_;
  std::vector<Finished> finished_;
  std::size_t checked_removals_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_plate_table(Wiring& wiring) { return std::make_unique<PlateTable>(wiring); }

}  // namespace steelpost::sim
