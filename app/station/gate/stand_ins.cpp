#include "app/station/desk/stored_orders.hpp"
#include "app/station/floor/floor.hpp"
#include "app/station/floor/queue.hpp"
namespace steelpost::station {
#ifdef NO_desk
struct StoredOrders::Cache {};
StoredOrders::StoredOrders(Site& site) : site_(site) {}
StoredOrders::~StoredOrders() = default;
std::shared_ptr<const postproc::Order> StoredOrders::order(std::int64_t) { return {}; }
StoredItem StoredOrders::item(std::int64_t) { return {}; }
std::unique_ptr<Part> open_desk(Site&, StoredOrders&, Routes&) { return {}; }
void hold_after_restore(Sql&) {}
#endif
#ifdef NO_floor
struct Floor::Parts {};
Floor::Floor(Site&, StoredOrders&, Routes&) {}
Floor::~Floor() = default;
std::vector<MachineState> Floor::machines() const { return {}; }
PlannedJob Floor::plan_ahead(std::int64_t, std::int64_t) { return {}; }
void enqueue(Sql&, std::int64_t, const postproc::Assignment&, const char*) {}
std::int64_t pieces_begun(Sql&, std::int64_t) { return 0; }
std::int64_t set_wanted(Sql&, std::int64_t, std::int64_t wanted) { return wanted; }
std::int64_t withdraw(Sql&, std::int64_t) { return 0; }
void move_to_front(Sql&, const std::vector<std::int64_t>&) {}
#endif
#ifdef NO_books
std::unique_ptr<Part> open_books(Site&, StoredOrders&, Floor&, Routes&) { return {}; }
#endif
#ifdef NO_views
std::unique_ptr<Part> open_views(Site&, StoredOrders&, Floor&, Routes&) { return {}; }
#endif
}  // namespace steelpost::station
