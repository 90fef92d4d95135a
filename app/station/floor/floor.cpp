#include "app/station/floor/floor.hpp"

#include "app/station/floor/hall.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station {
namespace {

constexpr int kPlantPauseMs = 100;

}  // namespace

struct Floor::Parts {
  Parts(Site& site, StoredOrders& orders) : hall(site, orders) {}

  shop::Hall hall;
  Worker watcher{"The machines stay as they were", kPlantPauseMs, [this] { return hall.follow_plant(); }};
};

Floor::Floor(Site& site, StoredOrders& orders, Routes& routes) : parts_(std::make_unique<Parts>(site, orders)) {
  for (const auto add : {shop::add_machine_routes, shop::add_coil_routes, shop::add_queue_routes,
                         shop::add_piece_routes, shop::add_stock_routes}) {
    add(parts_->hall, routes);
  }
}

Floor::~Floor() = default;

std::vector<MachineState> Floor::machines() const {
  const std::shared_ptr<const postproc::Plant> plant = parts_->hall.site.plant();
  std::vector<MachineState> states;
  for (const std::shared_ptr<shop::Machine>& machine : parts_->hall.machines()) {
    const shop::Identity& identity = machine->identity;
    const shop::Situation now = machine->now();
    MachineState& state =
        states.emplace_back(MachineState{identity.name, identity.kind, state_of(now, identity),
                                         identity.is_simulated() || now.is_dry_run, alarm_of(now).code, now.ticks});
    if (const postproc::Machine* entry = find_machine(*plant, identity.name)) state.tick_us = entry->driver->tick_us;
  }
  return states;
}

std::vector<std::uint8_t> Floor::plan_ahead(std::int64_t work_id, std::int64_t pieces) {
  shop::Hall& hall = parts_->hall;
  return shop::Planner(hall.site, hall.orders).plan_ahead(work_id, pieces)->bytes;
}

}  // namespace steelpost::station
