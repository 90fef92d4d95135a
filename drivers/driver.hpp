#pragma once

#include <memory>
#include <span>

#include "drivers/job/description.hpp"
#include "drivers/remarks.hpp"
#include "drivers/setting.hpp"
#include "drivers/workpiece.hpp"

namespace steelpost::drivers {

class JobWriter;
struct MeshShape;
struct PartShape;
struct PlanContext;
struct ShopRules;

// How one machine makes one item. Each driver adds what it needs to write the job.
struct Recipe {
  Recipe() = default;
  Recipe(const Recipe&) = delete;
  Recipe& operator=(const Recipe&) = delete;
  virtual ~Recipe() = default;

  std::vector<kernel::Operation> operations;
  Length length;  // 0 for a mesh
  double weight_kg = 0;
  // Items share a job only where both of these are the same: one profile name may stand for two sections.
  std::string material;
  std::string material_detail;
  // Or where this says so: two names, or two roundings of a size, may stand for one stock.
  [[nodiscard]] virtual bool takes_stock_of(const Recipe& /*of_same_machine*/) const { return false; }
  // Unless the file's order is kept, a job takes its items in rising order of this.
  double rank = 0;
  // An estimate, by which work is shared between machines: one cycle takes `seconds` and makes `pieces_at_once`.
  double seconds = 0;
  std::uint32_t pieces_at_once = 1;
  [[nodiscard]] virtual double seconds_for(std::uint64_t count) const {
    const std::uint64_t cycles = (count + pieces_at_once - 1) / pieces_at_once;
    return seconds * static_cast<double>(cycles);
  }
  // A bar with the radii that it gets. The schedule and the tags show this one.
  [[nodiscard]] virtual const Bar* bar_as_made() const { return nullptr; }
  // The nominal piece that comes off, where another machine may go on with it.
  [[nodiscard]] virtual const MeshShape* mesh_as_made() const { return nullptr; }
  [[nodiscard]] virtual const PartShape* part_as_made() const { return nullptr; }
};

// An item's name in the job.
struct Label {
  std::string_view id;
  std::string_view source;
  std::uint32_t line = 0;
  std::string_view order;
  std::string_view element;
  std::string_view grade;
};

// All the pieces of one item.
struct Lot {
  Label label;
  const Workpiece* workpiece = nullptr;
  const Recipe* recipe = nullptr;  // from the same driver
  std::uint32_t count = 0;
  // For an item that passes several machines: their names, this one's place among them, and the recipe before it.
  std::vector<std::string_view> route;
  std::uint8_t stage = 0;
  const Recipe* before = nullptr;
};

struct StockUse {
  std::string material;
  Length length;
  Length width;  // 0 for a bar
  std::uint64_t count = 0;
  Length scrap;  // of all `count` bars together
};

// One machine of the plant.
class Driver {
 public:
  explicit Driver(const char* kind);
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  virtual ~Driver() = default;

  [[nodiscard]] const char* kind() const { return kind_; }
  std::vector<Setting> settings();

  // Whether this is its sort of work, whatever the size.
  [[nodiscard]] virtual bool takes(const Workpiece& workpiece) const = 0;
  // Null, with an error among the remarks, where this machine cannot make it.
  virtual std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const = 0;
  // Whether the piece is not whole until a machine of this kind has gone on with it. That depends on no setting.
  [[nodiscard]] virtual bool finishes(const Workpiece& /*workpiece*/) const { return false; }
  // As `prepare`, for such a piece as `before` leaves it. Length and weight are taken from the first recipe.
  virtual std::unique_ptr<Recipe> prepare_after(const Workpiece& workpiece, const Recipe& /*before*/,
                                                Remarks& remarks) const {
    return prepare(workpiece, remarks);
  }
  [[nodiscard]] virtual Description describe() const = 0;
  // `job` is for this machine's description. The lots are of one material.
  virtual std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& context) const = 0;

  std::string name;
  double tolerance_mm = 0.5;
  int tick_us = 1000;
  std::shared_ptr<const ShopRules> shop;  // what holds for all machines of the plant; never null

 protected:
  virtual std::vector<Setting> own_settings() = 0;
  [[nodiscard]] Description blank_description() const;

 private:
  const char* kind_;
};

// One machine of each kind, with its built-in settings. A piece passes them in this order.
std::vector<std::unique_ptr<Driver>> built_in_machines();

}  // namespace steelpost::drivers
