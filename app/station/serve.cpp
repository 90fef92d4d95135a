#include <malloc.h>

#include <csignal>

#include "app/station/base/worker.hpp"
#include "app/station/commands.hpp"
#include "app/station/desk/restore.hpp"
#include "app/station/desk/stored_orders.hpp"
#include "app/station/floor/floor.hpp"
#include "app/station/gate/data_folder.hpp"
#include "app/station/gate/server.hpp"

namespace steelpost::station {
namespace {

bool take_plant(Site& site, const std::string& text, const std::string& user) {
  if (!site.take_plant(text)) return false;
  Site::log("The new plant file is in use.");
  site.database.write([&](Sql& sql) { audit(sql, user, "new-plant", site.options.plant); });
  return true;
}

// Takes the plant file once it has changed, and then stayed the same from one look to the next. It may have
// changed while the station started, so it counts as new at first.
std::function<bool()> plant_watcher(Site& site) {
  return [&site, seen = site.read_plant_file(), is_new = true]() mutable {
    std::string text = site.read_plant_file();
    const bool is_settled = is_new && text == seen;
    is_new = text != seen;
    seen = std::move(text);
    if (is_settled) take_plant(site, seen, kAutoUser);
    return false;
  };
}

// Left alone, glibc gives a hundred threads many heaps, and each keeps the most that it ever held. The process would
// grow for days.
Worker keep_memory_level() {
  constexpr int kHeaps = 2;
  constexpr int kSpareBytes = 1 << 20;
  constexpr int kTrimMs = 2000;
  mallopt(M_ARENA_MAX, kHeaps);
  mallopt(M_TRIM_THRESHOLD, kSpareBytes);
  mallopt(M_MMAP_THRESHOLD, kSpareBytes);
  return {"Memory", kTrimMs, [] {
            malloc_trim(0);
            return false;
          }};
}

void add_own_routes(Site& site, Routes& routes) {
  routes.push_back({"GET", "/healthz", Access::anyone, "200 when the station is ready", {}, [&site](const Call&) {
                      site.database.read([](Sql& sql) { sql.integer("SELECT count(*) FROM facts"); });
                      return Answer("ok\n", "text/plain");
                    }});
  routes.push_back({"POST",
                    "/api/plant/reload",
                    Access::admin,
                    "Reads the plant file again; 422 where it has a fault",
                    {},
                    [&site](const Call& call) {
                      return Json::object().set("changed", take_plant(site, site.read_plant_file(), call.user));
                    }});
  routes.push_back(
      {"GET",
       "/api/audit",
       Access::admin,
       "Who did what, the newest first",
       {{"before", "integer", "The id below which to go on"}, {"limit", "integer", "At most 1,000; 100 by default"}},
       [&site](const Call& call) {
         const std::int64_t before = call.integer("before", 0, INT64_MAX, INT64_MAX);
         const std::int64_t limit = call.integer("limit", 1, 1000, 100);
         Json rows;
         site.database.read([&](Sql& sql) {
           rows = sql.json_rows("SELECT * FROM audit WHERE id < ? ORDER BY id DESC LIMIT ?", {before, limit});
         });
         return rows;
       }});
}

void check_exposure(Site& site, const Address& address) {
  if (address.is_loopback()) return;
  if (!has_users(site.database)) {
    throw Refusal(Why::forbidden, "NoUser",
                  "Until a user exists, the station listens on loopback alone. Add one: steelpost user add NAME --role "
                  "admin --data " +
                      site.options.data);
  }
  if (site.options.tls_certificate.empty())
    Site::log("Without --tls-cert, passwords and orders cross the network as plain text.");
}

}  // namespace

void serve(const Options& options) {
  // Before any thread, so that only this one gets them.
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  const Worker trimmer = keep_memory_level();

  const Address address = read_address(options.listen);
  const transport::Descriptor lock = lock_data_folder(options.data);
  Site site(options);
  check_exposure(site, address);
  Server server(site, address);
  // Before any machine can go on.
  site.database.write(hold_after_restore);

  Routes routes;
  add_own_routes(site, routes);
  StoredOrders orders(site);
  Floor floor(site, orders, routes);
  const std::unique_ptr<Part> desk = open_desk(site, orders, routes);
  const std::unique_ptr<Part> books = open_books(site, orders, floor, routes);
  const std::unique_ptr<Part> views = open_views(site, orders, floor, routes);
  Worker watcher("The plant stays as it was", options.settle_ms, plant_watcher(site));
  Gate gate(site, routes, server.address());
  server.start(gate);
  Site::log(std::string("Listening on ") + (options.tls_certificate.empty() ? "http://" : "https://") +
            server.address().text() + "/");
  // A terminal that closes must not stop the machines.
  for (int signal = SIGHUP; signal == SIGHUP;) sigwait(&signals, &signal);
  server.stop();
}

}  // namespace steelpost::station
