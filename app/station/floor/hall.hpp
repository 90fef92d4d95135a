#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/floor/machine.hpp"
#include "app/station/floor/timetable.hpp"

namespace steelpost::station::shop {

// The plant's machines. Any thread may call it.
class Hall {
 public:
  Hall(Site& its_site, StoredOrders& its_orders);

  [[nodiscard]] std::vector<std::shared_ptr<Machine>> machines() const;
  // Null for one that the plant does not have.
  [[nodiscard]] std::shared_ptr<Machine> find(std::string_view name) const;
  // The one that the call's path names. Refuses another name.
  [[nodiscard]] std::shared_ptr<Machine> machine(const Call& call) const;
  // That name, which may also be of a machine that has left the plant.
  [[nodiscard]] std::string known_name(const Call& call) const;
  [[nodiscard]] Tempos tempos() const;
  // Its queue has changed, or what its pieces are made from.
  void replan(std::string_view name, Ending ending) const;
  // For a Worker: machines come and go with the plant file, and the work of those that are gone moves.
  bool follow_plant();

  Site& site;
  StoredOrders& orders;

 private:
  void open_machines();

  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<Machine>> machines_;
  std::uint64_t opened_version_ = 0;
  std::optional<std::uint64_t> settled_version_;
};

// As GET /api/machines/{name} gives it.
Json machine_json(Hall& hall, Machine& machine);
// Text that a person has typed, without blanks around it. Refuses a long one, and control characters.
std::string typed_text(const Call& call, const char* name, std::optional<std::string> otherwise = {});

// A viewer may GET it, and all else takes an operator.
void add_route(Hall& hall, Routes& routes, const char* method, const char* path, Answer (*answer)(Hall&, const Call&),
               const char* summary, std::vector<Parameter> parameters);
void add_machine_routes(Hall& hall, Routes& routes);
void add_coil_routes(Hall& hall, Routes& routes);
void add_queue_routes(Hall& hall, Routes& routes);
void add_piece_routes(Hall& hall, Routes& routes);
void add_stock_routes(Hall& hall, Routes& routes);

}  // namespace steelpost::station::shop
