#include <absl/strings/str_format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <fstream>
#include <functional>
#include <iostream>
#include <ranges>
#include <thread>
#include <utility>

#include "tests/bench/served.hpp"

namespace steelpost::bench {
namespace {

constexpr int kMachines = 20;
constexpr int kMeshWelder = 18;
constexpr int kGirderWelder = 17;
constexpr int kBeamLine = 16;
constexpr int kPages = 10;
constexpr int kPiecesEach = 50;  // of one order on one machine, and the rows of a queue's first page
constexpr int kFewQueued = kMachines * kPiecesEach;
constexpr int kManyQueued = 100'000;
constexpr int kTimedCalls = 301;
constexpr int kDays = 7;

const char* kind_of(int machine) {
  constexpr std::array kOthers{"bar-bender", "mesh-welder", "girder-welder", "beam-line"};
  return machine < kMachines - 4 ? "stirrup-bender" : kOthers.at(static_cast<std::size_t>(kMachines - 1 - machine));
}

std::string bar(int diameter_mm, const std::string& fields) {
  return absl::StrFormat(
      "<Bar><SteelQuality>B500B</SteelQuality><PieceCount>1</PieceCount><Diameter>%d</Diameter>%s</Bar>\n", diameter_mm,
      fields);
}

// Each bar is an item of its own, and so a row in its queue.
void deliver(
    const Served& station, int number, const std::function<bool(int machine)>& is_short = [](int) { return true; }) {
  std::string loose;
  for (int machine = 0; machine < kMachines; ++machine) {
    const std::string_view kind = kind_of(machine);
    for (int piece = 0; kind.ends_with("bender") && is_short(machine) && piece < kPiecesEach; ++piece) {
      loose +=
          bar(kind == "bar-bender" ? 20 : 8 + number % 2 * 2,
              absl::StrFormat("<Machine>m%d</Machine><Segment><L>400</L></Segment><Segment><BendY>90</BendY><L>%d</L>"
                              "</Segment><Segment><BendY>90</BendY><L>400</L></Segment>",
                              machine, 1000 + piece * 20 + number % 20));
    }
  }
  if (is_short(kGirderWelder))
    loose += absl::StrFormat("<Girder><PieceCount>%d</PieceCount><Length>6000</Length><Height>130</Height></Girder>",
                             kPiecesEach);
  std::string mesh;
  for (int wire = 0; is_short(kMeshWelder) && wire < 8; ++wire) {
    mesh += bar(8, absl::StrFormat("<Y>%d</Y><Segment><L>1600</L></Segment>", 100 + wire * 200));
    mesh += bar(6, absl::StrFormat("<X>%d</X><Z>7</Z><RotZ>90</RotZ><Segment><L>1600</L></Segment>", 100 + wire * 200));
  }
  if (!loose.empty() || !mesh.empty())
    station.call("POST", "/api/orders?name=steel.pxml",
                 absl::StrFormat(
                     "<PXML_Document xmlns=\"http://progress-m.com/ProgressXML/Version1\"><Order><OrderNo>%d</OrderNo>"
                     "<Product><ElementNo>1</ElementNo><PieceCount>1</PieceCount><Slab><Steel "
                     "Type=\"none\">%s</Steel></Slab></Product>"
                     "<Product><ElementNo>2</ElementNo><PieceCount>%d</PieceCount><Slab><Steel "
                     "Type=\"mesh\">%s</Steel></Slab></Product>"
                     "</Order></PXML_Document>",
                     number, loose, kPiecesEach, mesh));
  if (is_short(kBeamLine))
    station.call(
        "POST", "/api/orders?name=B.nc1",
        absl::StrFormat(
            "ST\n  %d\n  1\n  B\n  B\n  S235\n  %d\n  IPE200\n  I\n  2900\n  200\n  100\n  8.5\n  5.6\n  12\n  22.4\n"
            "  0.768\n  0\n  0\n  0\n  0\n  -\n  -\n  -\n  -\nBO\n  v 100 100 18\nEN\n",
            number, kPiecesEach));
}

// Over all machines.
double sum_of(const std::string& metrics, const std::string& name) {
  double sum = 0;
  const std::string start = "\n" + name;
  for (std::size_t at = metrics.find(start); at != std::string::npos; at = metrics.find(start, at + 1))
    sum += std::stod(metrics.substr(metrics.find(' ', at), 30));
  return sum;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

// Operators' pages. Each holds the stream of events open, and fetches again what it shows of its machine.
class Pages {
 public:
  explicit Pages(const Served& station) {
    for (int page = 0; page < kPages; ++page) {
      threads_.emplace_back([this, &station, page](const std::stop_token& stop) {
        try {
          show(station, views_of(page), stop);
        } catch (const std::exception& error) {
          std::cerr << error.what() << '\n';
          has_failed_ = true;
        }
      });
    }
  }

  [[nodiscard]] int calls() const {
    if (has_failed_) throw std::runtime_error("A page has failed.");
    return calls_;
  }

 private:
  struct View {
    std::string path;
    std::vector<std::string> topics;
    std::uint64_t pause_ms = 500;
    bool shows_piece = false;
    bool is_stale = true;
    std::uint64_t fetched_ms = 0;
  };

  // As app/web has it: six show a machine, three its queue, and one the orders.
  static std::vector<View> views_of(int page) {
    const std::string machine = "/api/machines/m" + std::to_string(page * 2 + 1);
    std::vector<View> views{{"/api/machines", {"machines", "queue"}, 120},
                            {"/api/returns", {"pieces", "orders"}, 5000}};
    if (page == 0) {
      views.push_back({"/api/orders?open=true&items=false&limit=50", {"orders"}});
    } else if (page < 4) {
      views.push_back({machine + "/queue", {"queue", "pieces", "machines"}});
    } else {
      views.push_back({machine + "/queue?limit=4", {"queue", "pieces"}, 500, true});
      views.push_back({machine + "/pieces?limit=1", {"pieces"}});
    }
    return views;
  }

  void show(const Served& station, std::vector<View> views, const std::stop_token& stop) {
    const transport::Descriptor events = station.ask("GET", "/api/events");
    double shown_item = 0;
    while (!stop.stop_requested()) {
      const bool has_news = events.is_readable(40);
      const std::string news = has_news ? receive(events) : "";
      if (has_news && news.empty()) throw std::runtime_error("The stream of events has ended.");
      const auto is_named = [&](const std::string& topic) { return news.find("event: " + topic) != std::string::npos; };
      for (View& view : views) {
        view.is_stale = view.is_stale || std::ranges::any_of(view.topics, is_named);
        if (!view.is_stale || transport::monotonic_us() / 1000 < view.fetched_ms + view.pause_ms) continue;
        const std::string answer = station.call("GET", view.path);
        view.is_stale = false;
        view.fetched_ms = transport::monotonic_us() / 1000;
        ++calls_;
        const bool has_piece = view.shows_piece && answer.find("\"item_id\":") != std::string::npos;
        const double item = has_piece ? number_after(answer, "\"item_id\":") : shown_item;
        if (std::exchange(shown_item, item) != item)
          station.call("GET", absl::StrFormat("/api/items/%.0f/shape", item));
      }
    }
  }

  std::atomic<int> calls_ = 0;
  std::atomic<bool> has_failed_ = false;
  std::vector<std::jthread> threads_;
};

// Returns how many orders it has delivered.
int compare_queues(const fs::path& scratch, const std::vector<std::string>& flags) {
  const std::array<Served, 2> stations{Served(scratch / "few", flags), Served(scratch / "many", flags)};
  int delivered = 0;
  while (delivered < kManyQueued / kFewQueued) deliver(stations[1], delivered++);
  deliver(stations[0], 0);
  const std::array<Pages, 2> pages{Pages(stations[0]), Pages(stations[1])};

  absl::PrintF("  %-24s %14s %16s %7s\n", "median answer", "1,000 queued", "100,000 queued", "ratio");
  for (const std::string path : {"/api/machines/m1/queue", "/api/machines", "/metrics"}) {
    std::array<std::vector<double>, 2> times_ms;
    for (std::size_t turn = 0; turn < std::size_t{2} * kTimedCalls; ++turn) {
      const std::uint64_t start_us = transport::monotonic_us();
      stations.at(turn % 2).call("GET", path);
      times_ms.at(turn % 2).push_back(static_cast<double>(transport::monotonic_us() - start_us) / 1000);
    }
    absl::PrintF("  %-24s %11.2f ms %13.2f ms %7.2f\n", path, median(times_ms[0]), median(times_ms[1]),
                 median(times_ms[1]) / median(times_ms[0]));
  }
  const auto queued = [](const Served& station) {
    return sum_of(station.call("GET", "/metrics"), "steelpost_queued_pieces");
  };
  absl::PrintF("  %-24s %14.0f %16.0f\n", "queued at the end", queued(stations[0]), queued(stations[1]));
  absl::PrintF("  %-24s %14d %16d\n", "calls by pages", pages[0].calls(), pages[1].calls());
  return delivered;
}

void run_week(const fs::path& data, const std::vector<std::string>& flags, int delivered, double hours) {
  const Served station(data, flags);
  const Pages pages(station);
  absl::PrintF("  %13s %9s %9s %14s %9s %9s %7s\n", "machine hours", "made", "queued", "calls by pages", "CPU",
               "memory", "ratio");
  double first_mb = 0;
  for (int day = 1; day <= kDays; ++day) {
    std::vector<double> memory_mb;
    std::string metrics;
    const auto worked_h = [&] { return sum_of(metrics, "steelpost_piece_seconds_total") / 3600; };
    while (memory_mb.empty() || worked_h() < hours * day / kDays) {
      std::this_thread::sleep_for(std::chrono::milliseconds(500));
      metrics = station.call("GET", "/metrics");
      if (sum_of(metrics, "steelpost_machine_alarm") > 0)
        throw std::runtime_error("An alarm: " + station.call("GET", "/api/machines"));
      memory_mb.push_back(sum_of(metrics, "process_resident_memory_bytes") / 1e6);
      // The MES keeps the queues full, and takes the returns.
      int sent = 0;
      const auto is_short = [&](int machine) {
        return sum_of(metrics, absl::StrFormat("steelpost_queued_pieces{machine=\"m%d\"", machine)) + sent <
               static_cast<double>(kManyQueued) / kMachines;
      };
      for (; std::ranges::any_of(std::views::iota(0, kMachines), is_short); sent += kPiecesEach)
        deliver(station, delivered++, is_short);
      for (const fs::directory_entry& file : fs::directory_iterator(data / "return")) fs::remove(file);
    }
    if (day == 1) first_mb = median(memory_mb);
    absl::PrintF("  %13.1f %9.0f %9.0f %14d %7.0f s %6.1f MB %7.2f\n", worked_h(),
                 sum_of(metrics, "steelpost_pieces_total"), sum_of(metrics, "steelpost_queued_pieces"), pages.calls(),
                 sum_of(metrics, "process_cpu_seconds_total"), median(memory_mb), median(memory_mb) / first_mb);
    std::fflush(stdout);
  }
}

}  // namespace

void bench_station(const fs::path& scratch) {
  std::ofstream plant(scratch / "plant.toml");
  for (int machine = 0; machine < kMachines; ++machine)
    plant << absl::StrFormat("[[machine]]\nname = \"m%d\"\nkind = \"%s\"\n", machine, kind_of(machine));
  plant.close();
  std::vector<std::string> flags{"--plant", scratch / "plant.toml", "--auto", "--max-calls-per-s", "100000"};
  absl::PrintF("station: %d simulated machines at their own pace, and %d pages; two stations asked in turns\n",
               kMachines, kPages);
  const int delivered = compare_queues(scratch, flags);

  const char* wanted = std::getenv("STEELPOST_HOURS");
  const double hours = wanted != nullptr ? std::stod(wanted) : 24 * kDays;
  absl::PrintF("  The larger one at full speed, for %g hours of work over all machines together (STEELPOST_HOURS)\n",
               hours);
  flags.insert(flags.end(), {"--speed", "max"});
  if (hours > 0) run_week(scratch / "many", flags, delivered, hours);
}

}  // namespace steelpost::bench
