#include "drivers/mesh_welder/mesh_welder.hpp"

#include "drivers/mesh_welder/lot_writer.hpp"
#include "drivers/mesh_welder/weld_plan.hpp"

namespace steelpost::drivers {
namespace {

class MeshWelder final : public Driver {
 public:
  MeshWelder() : Driver("mesh-welder") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return workpiece.is<Mesh>(); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    return welder::plan_welds({workpiece.as<Mesh>(), settings_, *this, remarks}, wiring());
  }

  [[nodiscard]] Description describe() const override { return wiring().machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& /*context*/) const override {
    const welder::Wiring wired = wiring();
    // Whatever was left in the shears, in the placer, in the store or on the table goes out first.
    for (const Tool& tool : {wired.line.shear, wired.cross.shear, wired.lay_line, wired.eject})
      job.program().strike(tool);
    job.end_run();
    for (const Lot& lot : lots) write_lot(lot, settings_, wired, job);
    return {};
  }

 private:
  std::vector<Setting> own_settings() override { return settings_.settings(); }
  [[nodiscard]] welder::Wiring wiring() const { return {blank_description(), settings_}; }

  welder::Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_mesh_welder() { return std::make_unique<MeshWelder>(); }

}  // namespace steelpost::drivers
