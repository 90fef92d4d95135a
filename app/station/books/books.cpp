#include "app/station/books/brokers.hpp"
#include "app/station/books/metrics.hpp"
#include "app/station/books/records.hpp"
#include "app/station/books/returns.hpp"

namespace steelpost::station {
namespace {

class Books : public Part {
 public:
  Books(Site& site, StoredOrders& orders, const Floor& floor, Routes& routes)
      : returns_(site, orders, routes), brokers_(site, floor) {
    add_metrics(site, floor, returns_, brokers_, routes);
    add_tracing(site, routes);
    add_shift_report(site, routes);
  }

 private:
  Returns returns_;
  Brokers brokers_;
};

}  // namespace

std::unique_ptr<Part> open_books(Site& site, StoredOrders& orders, Floor& floor, Routes& routes) {
  return std::make_unique<Books>(site, orders, floor, routes);
}

}  // namespace steelpost::station
