#include "postproc/formats/formats.hpp"
#include "postproc/formats/pss/structure.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr Attribute kMember{4, "MEM"};
constexpr Attribute kParent{5, "ML"};

// The member is set flush, turned and shifted, in that order.
Pose pose_in_parent(const Location& location) {
  const Record& record = location.record;
  const std::string_view flush =
      record.choice({11, "LAGE"}, {"M", "NY", "PY", "NZ", "PZ", "NYNZ", "NYPZ", "PYNZ", "PYPZ"}, "M");
  Vector aside;
  if (location.position != nullptr && !location.position->shape.pieces.empty()) {
    const MemberShape& shape = location.position->shape;
    const auto shift = [&](const char* up, const char* down, double low_mm, double high_mm) {
      return flush.find(up) != std::string_view::npos     ? -low_mm
             : flush.find(down) != std::string_view::npos ? -high_mm
                                                          : 0;
    };
    aside.y = shift("PY", "NY", shape.section.low.x, shape.section.high.x);
    const bool is_plate = shape.pieces.size() == 1 && shape.pieces[0].is_plate();
    if (!is_plate) aside.z = shift("PZ", "NZ", shape.section.low.y, shape.section.high.y);
  }
  const Vector shift{record.number_or({13, "DX1"}, 0), record.number_or({15, "DY"}, 0),
                     record.number_or({16, "DZ"}, 0)};
  const Angle turn{record.number_or({12, "ALPHA"}, 0)};
  const Pose pose = record.system(8) * Pose{shift} * Pose::about_x({std::fmod(turn.deg, 360)}) * Pose{aside};
  if (norm(pose.origin) > kFarthestMm && location.root != &location) {
    record.fail("BadEntity", {"lies more than ", Length{kFarthestMm}, " from its parent. Correct its points."});
  }
  return pose;
}

class Locator {
 public:
  Locator(Model& model, Structure& structure) : model_(model), structure_(structure), all_(structure.locations) {}

  void run() {
    for (const step::Entity& entity : model_.file.entities()) {
      if (entity.type == "MEMBER_LOCATION") all_.push_back({Record(model_, entity)});
    }
    for (Location& location : all_) structure_.location_by_id.emplace(location.record.id(), &location);
    for (Position& position : structure_.positions) positions_.emplace(position.record.id(), &position);
    states_.resize(all_.size());
    for (Location& location : all_) link(location);
    for (Location& location : all_) settle_from_top(location);
    for (auto each = downwards_.rbegin(); each != downwards_.rend(); ++each) {
      Location& location = **each;
      const double own_mm2 = location.position != nullptr ? location.position->shape.surface_mm2 : 0;
      if (location.parent != nullptr) location.parent->surface_mm2 += location.surface_mm2 + own_mm2;
      if (!location.is_group) location.surface_mm2 = own_mm2;
    }
  }

 private:
  enum class State : std::uint8_t { fresh, on_path, cut_off, settled };

  State& state_of(const Location& location) { return states_[static_cast<std::size_t>(&location - all_.data())]; }

  void link(Location& location) {
    const Record& record = location.record;
    location.is_group = !record.has(kMember);
    try {
      if (!location.is_group) location.position = positions_.at(record.follow(kMember, {"MEMBER"}).id());
      location.mark = record.text({6, "PNR"});
      location.name = record.text({7, "BEZ"});
    } catch (const Fault& fault) {
      location.fault = fault;
    }
    if (location.position != nullptr) ++location.position->located;
    try {
      if (!record.has(kParent)) return;
      location.parent = structure_.location_by_id.at(record.follow(kParent, {"MEMBER_LOCATION"}).id());
      location.parent->holds_member = location.parent->holds_member || !location.is_group;
    } catch (const Fault& fault) {
      location.fault = fault;
      state_of(location) = State::cut_off;
    }
  }

  void break_circle(std::span<Location* const> circle) {
    constexpr std::size_t kMostNamed = 6;
    std::string way;
    for (const Location* each : circle.first(std::min(circle.size(), kMostNamed)))
      way += "#" + std::to_string(each->record.id()) + " → ";
    const Record& first = circle.front()->record;
    const Fault fault{
        "CircularReference", first.line(),
        drivers::sentence({first.title(), " is its own parent, in a circle: ", way,
                           circle.size() > kMostNamed ? "… → #" : "#", std::to_string(first.id()), ". Correct ML."})};
    for (Location* each : circle) {
      model_.blamed.insert(each->record.id());
      each->fault = fault;
      each->parent = nullptr;
      state_of(*each) = State::cut_off;
    }
  }

  void settle_from_top(Location& location) {
    std::vector<Location*> path;
    Location* above = &location;
    for (; above != nullptr && state_of(*above) == State::fresh; above = above->parent) {
      state_of(*above) = State::on_path;
      path.push_back(above);
    }
    if (above != nullptr && state_of(*above) == State::on_path)
      break_circle({std::ranges::find(path, above), path.end()});
    for (auto each = path.rbegin(); each != path.rend(); ++each) {
      if (state_of(**each) == State::on_path) settle(**each);
    }
  }

  void settle(Location& location) {
    const Location* parent = location.parent;
    if (parent != nullptr && state_of(*parent) == State::cut_off) {
      state_of(location) = State::cut_off;
      location.fault = parent->fault;
      return;
    }
    state_of(location) = State::settled;
    downwards_.push_back(&location);
    // A group of nothing but groups only files them, as a building does its frames.
    const bool is_top = parent == nullptr || (parent->root == parent && parent->is_group && !parent->holds_member);
    location.root = is_top ? &location : parent->root;
    location.is_attached = !is_top && (parent->is_attached || !parent->is_group);
    if (is_top) location.pose = Pose{};
    try {
      const Pose pose = pose_in_parent(location);
      const bool is_known = location.is_group || (location.position != nullptr && !location.position->remarks.failed());
      if (!is_top && parent->pose && is_known) location.pose = *parent->pose * pose;
    } catch (const Fault& fault) {
      if (!is_top) {
        location.fault = fault;
      } else if (is_unreadable(fault)) {
        model_.order.refuse(fault.code, model_.source, fault.line, {fault.text});
      } else {
        model_.order.note(Severity::warning, fault.code, model_.source, fault.line,
                          {fault.text, " Its place in the building changes nothing that is made."});
      }
    }
  }

  Model& model_;
  Structure& structure_;
  std::vector<Location>& all_;
  std::map<std::uint64_t, Position*> positions_;
  std::vector<State> states_;
  std::vector<Location*> downwards_;  // each after its parent
};

}  // namespace

void locate(Model& model, Structure& structure) { Locator(model, structure).run(); }

}  // namespace steelpost::postproc::pss
