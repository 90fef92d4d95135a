#include <algorithm>
#include <map>
#include <set>

#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/file_source.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xas/xas.hpp"

namespace steelpost::postproc::xas {
namespace {

namespace fs = std::filesystem;
using drivers::Member;

using FileId = std::string;

bool leaves(const fs::path& relative) {
  return relative.empty() || relative.is_absolute() || *relative.begin() == "..";
}

std::string stem_of(std::string name) {
  std::ranges::replace(name, '\\', '/');
  return upper_case(fs::path(name).stem().native());
}

// A part that no assembly names is an order of its own, unless an assembly beside it only fails to name it.
void warn_of_strays(Order& order, FileSource& files) {
  const auto folder_of = [&](const fs::path& file) { return files.identity(file.parent_path() / "."); };
  // By their folder and the stem of the file that they miss, which is empty where that is unknown.
  std::map<std::pair<std::optional<FileId>, std::string>, std::string> seekers;
  const std::set<std::string_view> unread{"CutOff",        "BadXml",      "EmptyFile",
                                          "UnknownFormat", "BadEncoding", "UnknownTag"};
  for (const Finding& finding : order.findings) {
    if (finding.severity != Severity::error || !unread.contains(finding.code)) continue;
    const std::string extension = upper_case(fs::path(finding.source).extension().native());
    if (finding.item ? order.items[*finding.item].kind == ItemKind::assembly
                     : extension == ".XAS" || extension == ".WIA")
      seekers.try_emplace({folder_of(finding.source), ""}, finding.source);
  }
  std::set<std::string> named;
  for (const Item& item : order.items) {
    const auto* assembly = item.workpiece.find<drivers::Assembly>();
    if (assembly == nullptr) continue;
    for (const Member& member : assembly->members) {
      if (member.item) named.insert(order.items[*member.item].source);
      if (!member.item && !member.file.empty())
        seekers.try_emplace({folder_of(item.source), stem_of(member.file)}, item.source);
    }
  }
  for (std::size_t index = 0; index < order.items.size() && !seekers.empty(); ++index) {
    const Item& item = order.items[index];
    if (item.kind != ItemKind::part || !item.is_to_be_made() || named.contains(item.source)) continue;
    auto seeker = seekers.find({folder_of(item.source), stem_of(item.source)});
    if (seeker == seekers.end()) seeker = seekers.find({folder_of(item.source), ""});
    if (seeker == seekers.end()) continue;
    Remarks remarks;
    remarks.warning("Assumed", 0,
                    {"is made as an order of its own, but ", seeker->second, " has an error and may be meant to name ",
                     "it, with another count and with outlines. Mend that before this is made."});
    order.attach(index, remarks);
  }
}

class PartFinder {
 public:
  PartFinder(Order& order, const ReadSettings& settings)
      : order_(order), settings_(settings), files_(files_of(settings)) {
    for (std::size_t index = 0; index < order.items.size(); ++index) {
      if (order.items[index].kind != ItemKind::part) continue;
      if (const std::optional<FileId> id = files_.identity(order.items[index].source)) parts_[*id].push_back(index);
    }
  }

  void find_parts(std::size_t index) {
    const Item item = order_.items[index];
    auto assembly = item.workpiece.as<drivers::Assembly>();
    // Without a quantity, it can only keep its parts from being made as orders of their own.
    const bool holds_back = item.status == ItemStatus::error && item.count == 0;
    const fs::path folder = fs::path(item.source).parent_path();
    Remarks remarks;
    std::map<std::string, std::optional<std::size_t>> found;
    for (Member& member : assembly.members) {
      if (member.file.empty()) continue;
      const auto [entry, is_new] = found.try_emplace(member.file);
      if (is_new) entry->second = part_of(member, folder, !holds_back, remarks);
      member.item = entry->second;
      if (member.item) own_counts_.try_emplace(*member.item, order_.items[*member.item].count);
      if (member.item && holds_back) held_back_.emplace(*member.item, item.source);
      if (member.item && !holds_back) used_[*member.item] += item.count;
    }
    if (!holds_back) order_.attach(index, remarks);
    order_.items[index].workpiece = std::move(assembly);
  }

  // Their files' own counts no longer hold.
  void take_over_counts() {
    std::erase_if(order_.findings, [&](const Finding& finding) {
      return finding.item && used_.contains(*finding.item) && finding.code == std::string_view("Skipped");
    });
    for (const auto& [index, own_count] : own_counts_) {
      Item& item = order_.items[index];
      item.count = 0;
      Remarks remarks;
      if (const auto holder = held_back_.find(index); holder != held_back_.end() && !used_.contains(index)) {
        remarks.error("HeldBack", 0, {"is not made: ", holder->second, " says how many are needed, and has an error."});
      } else if (item.status == ItemStatus::skipped) {
        item.status = ItemStatus::ok;
        if (item.workpiece.is_empty())
          remarks.error("BadReference", 0, {"has an error that its count of 0 hides. Check it with a count of 1."});
      }
      if (const auto use = used_.find(index); use != used_.end() && use->second != own_count && use->second > 0) {
        remarks.info(
            "CountFromAssembly", 0,
            {"is made as its assemblies need it: ", use->second, " in all, where its file says ", own_count, "."});
      }
      order_.attach(index, remarks);
    }
    merge_claims();
  }

 private:
  // Each assembly's folder has its own copy of a part that several use, and that is no repeat. Nor is the
  // file of its loose pieces that `convert` writes.
  void merge_claims() {
    std::map<std::pair<std::string, std::string>, std::size_t> firsts;
    std::set<std::pair<std::string, std::string>> loose;
    std::vector<Claim> kept;
    for (Claim& claim : order_.claims) {
      const bool is_one = claim.end_item == claim.first_item + 1;
      const bool is_fitted = is_one && own_counts_.contains(claim.first_item);
      if (is_fitted) claim.count = used_[claim.first_item];
      if (is_fitted ||
          (is_one && stem_of(claim.source).ends_with("-LOOSE") && loose.emplace(claim.order, claim.name).second)) {
        const auto [first, is_new] = firsts.try_emplace({claim.order, claim.name}, kept.size());
        if (!is_new) kept[first->second].count += claim.count;
        if (!is_new) continue;
      }
      kept.push_back(std::move(claim));
    }
    order_.claims = std::move(kept);
  }

  // Windows does not tell capitals from small letters, so files that come from there often differ in them.
  fs::path as_spelt_on_disk(const fs::path& path) {
    std::error_code error;
    if (settings_.files || fs::exists(path, error)) return path;  // another source sees to that itself
    const auto [names, is_new] = folders_.try_emplace(path.parent_path());
    for (fs::directory_iterator entry(is_new ? path.parent_path() / "." : "", error);
         !error && entry != fs::directory_iterator(); entry.increment(error)) {
      names->second.emplace(upper_case(source_name(entry->path().filename())), entry->path().filename());
    }
    const std::string wanted = upper_case(path.filename().native());
    return names->second.count(wanted) == 1 ? path.parent_path() / names->second.find(wanted)->second : path;
  }

  std::optional<std::size_t> part_of(const Member& member, const fs::path& folder, bool may_read, Remarks& remarks) {
    const auto fail = [&](const char* code, Words cause) {
      const std::string shown = member.file.substr(0, valid_utf8_length(member.file.substr(0, 200)));
      remarks.error(code, member.line, {"names the file \"", shown, "\", ", drivers::sentence(cause)});
      return std::nullopt;
    };
    std::string name = member.file;
    std::ranges::replace(name, '\\', '/');
    const fs::path relative = fs::path(name).lexically_normal();
    const auto outside = [&] {
      return fail("OutsideFolder", {"which is outside its folder and is not read. Put it beside the assembly's file."});
    };
    if (leaves(relative) || name.find(':') != std::string::npos) return outside();
    const fs::path path = as_spelt_on_disk(folder / relative);
    const std::optional<FileId> id = files_.identity(path);
    if (!id) return fail("MissingPart", {"which is missing from its folder. Put it there."});
    if (!lies_in(files_.resolved(path), files_.resolved(folder))) return outside();
    if (may_read && !parts_.contains(*id)) {
      if (const std::string cause = read_parts(path, parts_[*id]); !cause.empty()) causes_[*id] = cause;
    }
    const auto parts = parts_.find(*id);
    if (parts == parts_.end() || parts->second.empty())
      return fail("BadReference",
                  {"which cannot be used: ", causes_[*id], ". It must be an NC or XNC file of one part."});
    if (parts->second.size() == 1) return parts->second.front();
    return fail("BadReference", {"which holds ", parts->second.size(), " parts. Give each a file of its own."});
  }

  // Gives the cause where the file has no part. Nothing else that it may order is taken.
  std::string read_parts(const fs::path& path, std::vector<std::size_t>& items) {
    absl::StatusOr<std::string> bytes = files_.read(path, kMostSmallFileBytes);
    if (!bytes.ok()) return std::string(bytes.status().message());
    Order own;
    if (read_order(source_name(path), std::move(*bytes), own, settings_) == ReadOutcome::empty) return "it is empty";
    if (own.items.empty() && own.some_input_unreadable) {
      const Finding& finding = *std::ranges::max_element(own.findings, {}, &Finding::severity);
      order_.some_input_unreadable = true;
      return drivers::sentence({"its line ", finding.line, " has the error ", finding.code});
    }
    if (own.items.empty() || std::ranges::count(own.items, ItemKind::part, &Item::kind) != std::ssize(own.items))
      return "it is no part's file";
    if (own.items.size() > 1) return drivers::sentence({"it holds ", own.items.size(), " parts"});
    const std::size_t first = order_.items.size();
    items.push_back(first);
    order_.items.push_back(std::move(own.items.front()));
    for (Finding& finding : own.findings) {
      if (finding.item) *finding.item += first;
      order_.findings.push_back(std::move(finding));
    }
    for (Claim& claim : own.claims) {
      claim.first_item += first;
      claim.end_item += first;
      order_.claims.push_back(std::move(claim));
    }
    order_.some_input_unreadable = order_.some_input_unreadable || own.some_input_unreadable;
    return {};
  }

  Order& order_;
  const ReadSettings& settings_;
  FileSource& files_;
  std::map<FileId, std::vector<std::size_t>> parts_;
  std::map<FileId, std::string> causes_;
  std::map<fs::path, std::multimap<std::string, fs::path>> folders_;  // their files, by their names in capitals
  // All by item.
  std::map<std::size_t, std::uint64_t> own_counts_;
  std::map<std::size_t, std::uint64_t> used_;
  std::map<std::size_t, std::string> held_back_;
};

}  // namespace

void add_parts(Order& order, const ReadSettings& settings) {
  std::vector<std::size_t> waiting;
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const auto* assembly = order.items[index].workpiece.find<drivers::Assembly>();
    if (assembly != nullptr &&
        std::ranges::none_of(assembly->members, [](const Member& each) { return each.item.has_value(); }))
      waiting.push_back(index);
  }
  if (!waiting.empty()) {
    PartFinder finder(order, settings);
    for (const std::size_t index : waiting) finder.find_parts(index);
    finder.take_over_counts();
    assemble(waiting, order);
  }
  warn_of_strays(order, files_of(settings));
}

}  // namespace steelpost::postproc::xas
