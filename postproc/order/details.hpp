#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "postproc/order/space.hpp"

// What an order says about an item, besides its shape and its count.
namespace steelpost::postproc {

// A value that many items share, or that few have. It costs a pointer, and reads as an empty `Value` until it is set.
template <typename Value>
class Shared {
 public:
  Shared() = default;
  explicit Shared(Value value) : value_(std::make_shared<const Value>(std::move(value))) {}

  const Value& operator*() const {
    static const Value kEmpty{};
    return value_ ? *value_ : kEmpty;
  }
  const Value* operator->() const { return &**this; }
  [[nodiscard]] bool is_set() const { return value_ != nullptr; }

 private:
  std::shared_ptr<const Value> value_;
};

struct SlabOutline {
  enum class Kind : std::uint8_t { concrete, cutout, mount_part };
  Kind kind = Kind::concrete;
  std::string name;
  std::vector<Vector> points;  // a closed polygon, with arcs as short chords
};

// A part of a precast element that is cast in one piece.
struct Slab {
  std::string id;
  std::vector<SlabOutline> outlines;  // in its own coordinates
  Pose in_element;
  Pose on_pallet;
};

// What the items of one Steel block or one drawing share.
struct Context {
  std::string project;  // its name; the order's number is the item's `order`
  std::string drawing;
  std::string revision;
  std::string delivery;     // its date as YYYY-MM-DD; empty where the order has none
  bool is_released = true;  // false only where unreleased orders are read
  Shared<Slab> slab;
  Pose in_slab;
  Pose in_production;  // on the pallet, and then as the order would have the machine make it
};

// Work on a bar that is no cutting or bending.
struct ManualWork {
  enum class Kind : std::uint8_t { coupler, thread, spacer, label, colour, anchor };
  enum class Place : std::uint8_t { start, finish, along };
  Kind kind = Kind::coupler;
  Place place = Place::along;
  kernel::Length position;  // for `along`: from the bar's start, over its theoretical lengths
  std::string type;
  std::string maker;
  std::uint32_t line = 0;
  std::string wire;  // in a mesh: the id of the bar that it is on
};

// A mesh that is taken from the store. What the order does not say is empty or 0.
struct Picking {
  std::string type;
  kernel::Length length;  // that it is cut to
  kernel::Length width;
};

// What few items have.
struct Extras {
  std::string machine;  // the one that the order asks for, without a list's number: "MSR" of "MSR:2"
  std::string note;
  std::string bin;
  std::vector<ManualWork> manual_work;
  // For a staggered bar: what moves it from `at` to the place of each of its pieces.
  std::vector<Pose> stagger;
  std::optional<Picking> picking;
};

const char* name_of(ManualWork::Kind kind);
// "coupler Lenton A12 at the start", "spacer 6 at 140 mm"
std::string describe(const ManualWork& work);

}  // namespace steelpost::postproc
