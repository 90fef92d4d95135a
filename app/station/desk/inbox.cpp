#include "app/station/base/worker.hpp"
#include "app/station/desk/control.hpp"
#include "app/station/desk/folders.hpp"
#include "app/station/desk/inbox_moves.hpp"
#include "app/station/desk/loose_files.hpp"
#include "app/station/desk/texts.hpp"
#include "app/station/desk/unfinished.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xas/xas.hpp"

namespace steelpost::station {
namespace {

using postproc::Order;

constexpr std::size_t kMostListed = 1000;
constexpr const char* kInboxUser = "inbox";

std::string top_of(const std::string& path) { return path.substr(0, path.find('/')); }

// One attempt to read a file or a folder with all that it names.
struct Reading {
  std::optional<KeptFiles> files;
  Order order;
  std::set<std::string> entries;                    // of the inbox, that it is read from
  std::map<std::string, LooseFiles::File> earlier;  // files that have left the inbox
};

class Inbox final : public Part {
 public:
  Inbox(Site& site, StoredOrders& orders)
      : site_(site),
        orders_(orders),
        folder_(site.folder("inbox"), site.options.settle_ms),
        loose_(site),
        departed_(folder_.path, site.options),
        worker_("inbox", poll_ms(site.options.settle_ms), [this] { return step(); }) {}
  ~Inbox() override { stops_ = true; }

  Json list() {
    const std::lock_guard lock(mutex_);
    return listed_;
  }

 private:
  bool step() {
    if (has_moves_) stuck_ = finish_moves(site_, departed_);
    has_moves_ = !stuck_.empty();
    departed_.fetch_back();
    std::vector<Arrival> ready = folder_.look();
    std::erase_if(ready, [&](const Arrival& arrival) { return stuck_.contains(arrival.name); });
    taken_.clear();
    std::string trouble;
    if (!ready.empty() && steady_ms() >= retry_ms_) {
      has_moves_ = true;
      trouble = take_all(std::move(ready));
      stuck_ = finish_moves(site_, departed_);
      if (trouble.empty()) folder_.rest();
      if (!trouble.empty()) retry_ms_ = steady_ms() + 2 * site_.options.settle_ms;
    }
    show();
    if (!stuck_.empty()) trouble = stuck_.begin()->first + " is stored, but cannot be moved: " + stuck_.begin()->second;
    if (!trouble.empty()) throw std::runtime_error(trouble);
    return false;
  }

  // Gives what kept something from being stored, which then stays where it is.
  std::string take_all(std::vector<Arrival> ready) {
    std::string trouble;
    is_full_ = false;
    const auto attempt = [&](const auto& work) {
      try {
        work();
      } catch (const Refusal& refusal) {
        is_full_ = is_full_ || refusal.why == Why::disk_full;
        trouble = refusal.what();
      } catch (const std::exception& failure) {
        trouble = failure.what();
      }
    };
    attempt([&] { site_.need_room(0); });
    if (is_full_) return trouble;
    const std::set<std::string> claimed = claimed_in(ready);
    const auto take_each = [&](std::span<const Arrival> arrivals) {
      for (const Arrival& arrival : arrivals) {
        if (!stops_ && !claimed.contains(arrival.name) && !taken_.contains(arrival.name))
          attempt([&] { take_one(arrival); });
      }
    };
    // A machine may begin the moment that an order is stored, so ProdControl goes first, and says what comes next.
    const auto orders = std::ranges::stable_partition(ready, [&](const Arrival& arrival) {
      return ready.size() > 1 && capitals_of(arrival).find("PRODCONTROL") != std::string::npos;
    });
    take_each({ready.begin(), orders.begin()});
    std::map<std::string, std::pair<bool, std::string>> ranks;
    site_.database.read([&](Sql& sql) {
      for (const Arrival& arrival : orders) {
        const std::optional<std::string> rank = rank_in_control(sql, label_of(arrival.name));
        ranks[arrival.name] = {!rank, rank.value_or("")};
      }
    });
    std::ranges::stable_sort(orders, {}, [&](const Arrival& arrival) { return ranks[arrival.name]; });
    take_each(orders);
    return trouble;
  }

  // What another file names is no order of its own. Of files that name each other, the first is.
  std::set<std::string> claimed_in(const std::vector<Arrival>& ready) {
    std::set<std::string> claimed;
    for (const Arrival& arrival : ready) {
      if (stops_ || ready.size() == 1 || claimed.contains(arrival.name) || !may_name_others(arrival)) continue;
      for (const std::string& entry : read(arrival, nullptr).entries) {
        if (entry != arrival.name) claimed.insert(entry);
      }
    }
    return claimed;
  }

  [[nodiscard]] std::string label_of(const std::string& name) const {
    return readable_path(name, site_.options.code_page);
  }

  [[nodiscard]] bool is_too_large(const Arrival& arrival) const {
    return arrival.size_bytes > static_cast<std::uint64_t>(site_.options.most_upload_mb) << 20;
  }

  // Empty for what is no plain file.
  [[nodiscard]] std::string capitals_of(const Arrival& arrival) const {
    if (arrival.is_folder || !arrival.fault.empty() || is_too_large(arrival)) return "";
    return postproc::upper_case(postproc::decode(postproc::read_file(folder_.path / arrival.name).value_or("")).text);
  }

  [[nodiscard]] bool may_name_others(const Arrival& arrival) const {
    const std::string text = capitals_of(arrival);
    return postproc::xas::recognises(postproc::head_of(text)) || text.find("INCLUDE") != std::string::npos;
  }

  // With a `seeker`, it is read as a file of that one.
  Reading read(const Arrival& arrival, const LooseFiles::File* seeker) {
    Reading reading{.entries = {arrival.name}};
    std::map<std::string, LooseFiles::File> earlier;
    // A file that another has used may be about to come anew, so it is the last resort.
    const auto find_earlier = [&](const std::string& name) -> std::optional<std::string> {
      std::optional<LooseFiles::File> file = arrival.is_folder ? std::nullopt : loose_.find(name);
      if (!file || !(seeker != nullptr || arrival.is_overdue || (file->is_own && loose_.is_recent(name))))
        return std::nullopt;
      return (earlier[name] = std::move(*file)).bytes;
    };
    // A folder is taken whole, so one that a file reaches into comes with it.
    for (std::size_t known = 0; known < reading.entries.size();) {
      known = reading.entries.size();
      KeptFiles& files = reading.files.emplace(site_, Search{{folder_.path}, true, find_earlier});
      if (seeker != nullptr) files.add_input(seeker->path, seeker->bytes);
      if (seeker == nullptr && !arrival.is_folder) files.add_input(arrival.name);
      for (const std::string& name : reading.entries) {
        const auto entry = folder_.arrivals().find(name);
        if (entry == folder_.arrivals().end() || !entry->second.is_folder) continue;
        for (const std::string& file : entry->second.files) files.add_input(file);
      }
      reading.order = files.read_order();
      for (const std::string& companion : files.companions()) {
        const bool is_new = !earlier.contains(companion) && reading.entries.insert(top_of(companion)).second;
        if (is_new && top_of(companion) == companion) ++known;
      }
      files.stop_searching();
    }
    reading.earlier = std::move(earlier);
    return reading;
  }

  // Nothing that it was read from has changed since it came to rest.
  [[nodiscard]] bool is_steady(const Reading& reading) const {
    return std::ranges::all_of(reading.entries, [&](const std::string& name) {
      const auto entry = folder_.arrivals().find(name);
      // One with a hidden name is not watched, and stays.
      if (entry == folder_.arrivals().end()) return name.starts_with('.');
      return entry->second.is_ready && look_at(folder_.path, name).stamp == entry->second.stamp;
    });
  }

  void take_one(const Arrival& arrival) {
    if (!arrival.fault.empty() || is_too_large(arrival)) {
      const Delivery delivery{
          .name = label_of(arrival.name),
          .via = "inbox",
          .user = kInboxUser,
          .on_stored = [&](Sql& sql, const Receipt& receipt) { plan_move(site_, sql, arrival, receipt); }};
      taken_.insert(arrival.name);
      return reject(site_, delivery,
                    !arrival.fault.empty()
                        ? arrival.fault
                        : drivers::sentence({"It has ", arrival.size_bytes, " bytes, and the limit is ",
                                             site_.options.most_upload_mb, " MB. Split it."}));
    }
    Reading reading = read(arrival, nullptr);
    const bool may_get_more = std::ranges::any_of(reading.entries, [&](const std::string& name) {
      return folder_.arrivals().contains(name) && !folder_.arrivals().at(name).is_overdue;
    });
    if (!is_steady(reading) || (may_get_more && looks_unfinished(*reading.files, reading.order))) return;
    if (!arrival.has_lingered && may_go_on(*reading.files, reading.order)) return;
    const std::string* bytes = reading.files->bytes_of(arrival.name);
    const std::vector<LooseFiles::Seeker> seekers =
        bytes == nullptr ? std::vector<LooseFiles::Seeker>()
                         : loose_.seekers_of(arrival.name, *bytes, order_no_of(reading.order));
    if (seekers.empty()) {
      deliver(std::move(reading), arrival.name, false, true);
      finish_moves(site_, departed_, arrival.name);
      return;
    }
    // Unless one has been waiting for it, a new file that names it may be on its way.
    const auto awaits = [](const LooseFiles::Seeker& each) { return each.missed_it && each.is_certain; };
    if (!arrival.is_overdue && std::ranges::none_of(seekers, awaits)) return;
    for (const LooseFiles::Seeker& seeker : seekers) {
      Reading whole = read(arrival, &seeker.file);
      if (!is_steady(whole)) return;
      deliver(std::move(whole), seeker.file.path, !seeker.is_certain, &seeker == &seekers.back());
    }
  }

  void deliver(Reading reading, const std::string& name, bool is_doubtful, bool moves) {
    KeptFiles& files = *reading.files;
    const std::string order_no = order_no_of(reading.order);
    Delivery delivery{.name = label_of(name), .via = "inbox", .user = kInboxUser};
    for (const auto& [path, file] : reading.earlier) {
      is_doubtful = is_doubtful || !(loose_.is_recent(path) || loose_.goes_with(path, name, order_no));
      if (file.is_own && file.order_id != 0) delivery.absorbed[file.order_id] = path;
    }
    for (const postproc::Item& item : reading.order.items)
      is_doubtful = is_doubtful || (reading.earlier.contains(item.source) && item.order != order_no);
    if (is_doubtful) delivery.doubt = "earlier_file";
    const bool is_foreign = std::ranges::any_of(reading.order.findings, [](const postproc::Finding& finding) {
      return finding.code == std::string_view("UnknownFormat");
    });
    if (is_foreign && reading.order.items.empty()) reading.order = files.read_as_strays();
    delivery.on_stored = [&](Sql& sql, const Receipt& receipt) {
      if (files.inputs().front() == name && !is_foreign && receipt.outcome != "control")
        loose_.remember(sql, files, order_no, receipt);
      for (const std::string& entry : reading.entries) {
        if (moves && folder_.arrivals().contains(entry)) plan_move(site_, sql, folder_.arrivals().at(entry), receipt);
      }
    };
    take(site_, orders_, delivery, files, std::move(reading.order));
    taken_.insert(reading.entries.begin(), reading.entries.end());
  }

  void show() {
    Json list = Json::list();
    std::size_t count = 0;
    for (const auto& [name, arrival] : folder_.arrivals()) {
      if (taken_.contains(name) || ++count > kMostListed) continue;
      const char* why = stuck_.contains(name) ? "cannot_move"
                        : !arrival.is_ready   ? "writing"
                        : is_full_            ? "disk_full"
                                              : "incomplete";
      list.add(Json::object().set("name", label_of(name)).set("why", why));
    }
    const std::lock_guard lock(mutex_);
    if (list.text() != listed_.text()) site_.note(Topic::orders);
    listed_ = std::move(list);
  }

  Site& site_;
  StoredOrders& orders_;
  WatchedFolder folder_;
  LooseFiles loose_;
  DepartedFiles departed_;
  bool has_moves_ = true;
  bool is_full_ = false;
  std::int64_t retry_ms_ = 0;
  std::map<std::string, std::string> stuck_;
  std::set<std::string> taken_;  // since the last look
  std::atomic<bool> stops_ = false;
  std::mutex mutex_;
  Json listed_ = Json::list();
  Worker worker_;
};

}  // namespace

std::unique_ptr<Part> open_inbox(Site& site, StoredOrders& orders, Routes& routes) {
  for (const char* name : {"accepted", "rejected"}) std::ignore = site.folder(name);
  auto inbox = std::make_unique<Inbox>(site, orders);
  routes.push_back({"GET",
                    "/api/inbox",
                    Access::viewer,
                    "What lies in the inbox, and why it is not taken yet",
                    {},
                    [own = inbox.get()](const Call&) { return Answer(own->list()); }});
  return inbox;
}

}  // namespace steelpost::station
