#include <sys/inotify.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <random>
#include <thread>

#include "tests/support/bars.hpp"
#include "tests/support/mes.hpp"
#include "transport/channel.hpp"

// The station is killed again and again while orders arrive, an MES deletes returns, and the clock jumps back.
// STEELPOST_KILLS and STEELPOST_SEED choose how often, and the orders and moments.
namespace steelpost::test {
namespace {

namespace fs = std::filesystem;
using std::chrono::microseconds;

#ifdef __SANITIZE_ADDRESS__
// libfaketime and the sanitizer each want to be the first library.
constexpr bool kClockJumps = false;
#else
constexpr bool kClockJumps = true;
#endif
constexpr const char* kFakeClock =
    "LD_PRELOAD='/usr/$LIB/faketime/libfaketimeMT.so.1' FAKETIME_TIMESTAMP_FILE=clock FAKETIME_NO_CACHE=1 "
    "FAKETIME_DONT_FAKE_MONOTONIC=1 NO_FAKE_STAT=1";

int from_environment(const char* name, int otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoi(value) : otherwise;
}

struct Delivery {
  std::string name;
  std::vector<std::string> contents;  // several are a folder
  bool by_inbox = false;
  std::string order_id;  // once an upload is acknowledged
};

// Chance alone would seldom hit the few milliseconds in which a file or an order changes hands.
enum class Moment : std::uint8_t { any, bending, upload, inbox, staging, returning, count };

// Sees a file in a folder being opened or moved away.
class Watch {
 public:
  explicit Watch(const std::string& folder) : events_(inotify_init1(IN_CLOEXEC)) {
    REQUIRE(inotify_add_watch(events_.number(), folder.c_str(), IN_OPEN | IN_MOVED_FROM) >= 0);
  }

  [[nodiscard]] bool sees_a_file() const {
    // What happens to the folder itself has no name.
    std::array<char, 4096> bytes{};
    const auto has_name = [&] {
      const ssize_t size = events_.is_readable(1000) ? read(events_.number(), bytes.data(), bytes.size()) : 0;
      for (ssize_t at = 0; at < size; at += ssize_t{sizeof(inotify_event)}) {
        inotify_event event{};
        std::memcpy(&event, bytes.data() + at, sizeof event);
        if (event.len > 0) return true;
      }
      return false;
    };
    const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    while (!has_name()) {
      if (std::chrono::steady_clock::now() > end) return false;
    }
    return true;
  }

 private:
  transport::Descriptor events_;
};

class Trial {
 public:
  explicit Trial(int seed) : random_(static_cast<std::uint32_t>(seed)) {
    for (const char* folder : {"data/inbox", "data/return", "data/return-staging"})
      fs::create_directories(scratch_.path(folder));
    reader_ = std::jthread([this](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::sleep_for(microseconds(500))) mes_.collect();
    });
  }

  void run_and_kill(Moment moment) {
    const std::unique_ptr<Station> station = start();
    const Watch watch(scratch_.path(moment == Moment::inbox     ? "data/inbox"
                                    : moment == Moment::staging ? "data/return-staging"
                                                                : "data/return"));
    const std::size_t first = deliveries_.size();
    // Sure to keep a bender busy, and each way in and out.
    add_bars(false, 25);
    add_any(true);
    if (draw(0, 1) == 0) add_any(false);
    for (std::size_t index = first; index < deliveries_.size(); ++index) drop_into_inbox(deliveries_[index], "");
    // Senders repeat themselves.
    if (draw(0, 3) == 0)
      drop_into_inbox(deliveries_[static_cast<std::size_t>(draw(0, static_cast<int>(first)))],
                      "again-" + std::to_string(first));
    const std::jthread sender([&] { upload(*station); });
    await(*station, moment, watch);
    const int pid = station->pid();
    station->kill();
    forget_fake_clock(pid);
    left_staged_ += is_staging() ? 1 : 0;
  }

  void finish(int kills) {
    const std::unique_ptr<Station> station = start();
    upload(*station);
    const auto is_done = [&] {
      return fs::is_empty(scratch_.path("data/inbox")) &&
             station->get("/api/orders?open=true&items=false").body == "[]" &&
             station->get("/api/returns")["/behind"].text() == "false" && !is_staging();
    };
    CHECK_MESSAGE(eventually(is_done, 120 + kills), station->get("/api/machines").body, scratch_.read("station.log"));
    reader_ = {};
    mes_.collect();
    CHECK(uploads_refused_ == "");
    check_orders(*station);
    check_returns();
    check_hardship(*station, kills);
  }

 private:
  int draw(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<unsigned>(most - least + 1));
  }

  [[nodiscard]] bool is_staging() const { return has(scratch_.list("data/return-staging"), ".pxml"); }

  void set_clock_back() {
    behind_s_ += draw(60, 7200);
    scratch_.write("new-clock", "-" + std::to_string(behind_s_) + "\n");
    fs::rename(scratch_.path("new-clock"), scratch_.path("clock"));
  }

  // What a killed libfaketime leaves behind.
  static void forget_fake_clock(int pid) {
    for (const char* name : {"/dev/shm/faketime_shm_", "/dev/shm/sem.faketime_sem_"})
      fs::remove(name + std::to_string(pid));
  }

  std::unique_ptr<Station> start() {
    set_clock_back();
    return std::make_unique<Station>(scratch_, "--auto --speed 300", kClockJumps ? kFakeClock : "");
  }

  [[nodiscard]] std::string next_order() const { return "K" + std::to_string(deliveries_.size()); }

  void add(const char* ending, std::vector<std::string> contents, bool by_inbox) {
    deliveries_.push_back({next_order() + ending, std::move(contents), by_inbox});
  }

  // Returns the count.
  int order(const std::string& id, int most) { return ordered_[next_order() + " " + id] = draw((most + 1) / 2, most); }

  [[nodiscard]] std::string numbered(const std::string& text, const std::string& old) const {
    return replaced(text, old, next_order());
  }

  // Real files have no ids, and get those of PXML 3.1.3.
  void add_bars(bool by_inbox, int most) {
    std::string steel = bar(8, {{0, 150}, {90, 200}, {90, 150}}, "", order("0.0.0.0.0", most));
    steel += bar(20, {{0, 1500}, {90, 400}}, "", order("0.0.0.0.1", 3));
    add(".pxml", {numbered(pxml(steel), "A1")}, by_inbox);
  }

  std::string part(NcHeader header, const std::string& mark, const std::string& blocks) {
    header.count = order(mark, 3);
    return numbered(replaced(nc(header, blocks), "M1", mark), "A1");
  }

  void add_any(bool by_inbox) {
    const auto example = [](const char* name) { return read_whole(project_path("tests/campaign/orders/") + name); };
    switch (draw(0, 5)) {
      case 0: return add_bars(by_inbox, 6);
      case 1:
        return add(".abs",
                   {closed("BF2D@Hj" + next_order() + "@r1@i@p7@l1000@n" + std::to_string(order("7", 9)) +
                           "@e0.866@d12@gB500B@s48@v@Gl400@w90@l600@w0@")},
                   by_inbox);
      case 2:  // welder, then bender
        return add(
            ".pxml",
            {numbered(replaced(example("bent.pxml"), tag("PieceCount", 2), tag("PieceCount", order("0.0.0.0", 3))),
                      "Campaign")},
            by_inbox);
      case 3: {
        const std::string girder = tag("PieceCount", order("g", 4)) + tag("Length", 800) + tag("Height", 130);
        return add(".pxml", {numbered(pxml("<Girder GlobalID=\"g\">" + girder + "</Girder>"), "A1")}, by_inbox);
      }
      case 4:  // plate table, then press brake
        return add(".nc1", {part(plate(160, 60, 3), "F", "KA\n  40.00 0.00 40.00 60.00 90.00 3.00\n")}, by_inbox);
      default:
        if (!by_inbox) return add(".nc1", {part({}, "B", "")}, false);
        return add("", {part({}, "B", ""), part(plate(120, 80, 10), "P", "BO\n  v 40.00 40.00 14.00\n")}, true);
    }
  }

  void drop_into_inbox(const Delivery& delivery, const std::string& prefix) const {
    if (!delivery.by_inbox) return;
    for (std::size_t file = 0; file < delivery.contents.size(); ++file)
      scratch_.write(delivery.contents.size() == 1 ? "sent" : "sent/" + std::to_string(file) + ".nc1",
                     delivery.contents[file]);
    fs::rename(scratch_.path("sent"), scratch_.path("data/inbox/" + prefix + delivery.name));
  }

  // What was acknowledged is never sent again. What got no answer is.
  void upload(const Station& station) {
    for (Delivery& delivery : deliveries_) {
      if (delivery.by_inbox || !delivery.order_id.empty()) continue;
      const Reply reply = station.post("/api/orders?name=" + delivery.name, delivery.contents[0]);
      unanswered_ += reply.status == 0 ? 1 : 0;
      if (reply.status == 0) return;
      if (reply.status > 201) uploads_refused_ += reply.body;
      delivery.order_id = reply["/id"].text();
    }
  }

  void await(const Station& station, Moment moment, const Watch& watch) {
    int most_us = 3000;
    if (moment == Moment::any) {
      most_us = 900'000;
    } else if (moment == Moment::bending) {
      CHECK(eventually([&] { return !station.get("/api/machines/stirrup-bender")["/current/operation"].is_null(); }));
      most_us = 50'000;
    } else if (moment == Moment::upload) {
      most_us = 15'000;
    } else {
      CHECK_MESSAGE(watch.sees_a_file(), scratch_.read("station.log"));
    }
    const microseconds delay(draw(0, most_us));
    std::this_thread::sleep_for(delay / 2);
    if (moment == Moment::any) set_clock_back();
    std::this_thread::sleep_for(delay / 2);
  }

  void check_orders(const Station& station) const {
    std::map<std::string, int> made;
    for (const JsonValue& taken : JsonValue(station.get("/api/orders").body).entries()) {
      for (const JsonValue& item : taken["/items"].entries())
        made[item["/order"].text() + " " + item["/id"].text()] += static_cast<int>(item["/made"].integer());
    }
    check_sums(made);
    const std::string accepted = scratch_.run("find data/accepted").out;
    for (const Delivery& delivery : deliveries_) {
      if (delivery.by_inbox) CHECK_MESSAGE(has(accepted, delivery.name), delivery.name);
      if (!delivery.by_inbox) CHECK(station.get("/api/orders/" + delivery.order_id)["/name"].text() == delivery.name);
    }
    CHECK(metric(station, "steelpost_orders_total") == deliveries_.size());
  }

  void check_sums(std::map<std::string, int> sums) const {
    for (const auto& entry : ordered_) CHECK_MESSAGE(sums[entry.first] == entry.second, entry.first);
    CHECK(sums.size() == ordered_.size());
  }

  void check_returns() {
    CHECK(mes_.faults == "");
    check_sums(mes_.produced());
    CHECK(mes_.with_code("imported").size() == ordered_.size());
    CHECK(mes_.with_code("started").size() == ordered_.size());
    REQUIRE(!mes_.files.empty());
    CHECK(std::stoul(std::ranges::max(mes_.files)) == mes_.files.size());
  }

  // Kills that hit nothing would prove nothing.
  void check_hardship(const Station& station, int kills) const {
    int scrap = 0;
    for (const JsonValue& machine : JsonValue(station.get("/api/machines").body).entries()) {
      scrap += static_cast<int>(metric(
          station, "steelpost_scrap_pieces_total{machine=\"" + machine["/name"].text() + "\",simulated=\"true\"}"));
    }
    MESSAGE(kills, " kills, ", deliveries_.size(), " orders, ", mes_.files.size(), " returns. In doubt: ", scrap,
            " pieces; unanswered: ", unanswered_, " uploads; caught in staging: ", left_staged_, " returns.");
    CHECK(scrap >= kills / 6);
    const std::vector<Feedback> imported = mes_.with_code("imported");
    if (kClockJumps) CHECK(imported.back()["ProdDate"] < imported.front()["ProdDate"]);
  }

  Scratch scratch_;
  std::mt19937 random_;
  Mes mes_{scratch_};
  std::vector<Delivery> deliveries_;
  std::map<std::string, int> ordered_;  // by order and id
  int behind_s_ = 0;
  int unanswered_ = 0;
  int left_staged_ = 0;
  std::string uploads_refused_;
  std::jthread reader_;
};

TEST_CASE("however often the station is killed, each order is there and each piece is returned once") {
  const int kills = from_environment("STEELPOST_KILLS", 20);
  const int seed = from_environment("STEELPOST_SEED", 1);
  CAPTURE(seed);
  Trial trial(seed);
  for (int kill = 0; kill < kills; ++kill)
    trial.run_and_kill(static_cast<Moment>(kill % static_cast<int>(Moment::count)));
  trial.finish(kills);
}

}  // namespace
}  // namespace steelpost::test
