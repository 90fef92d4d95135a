#include "postproc/formats/inputs.hpp"

#include <sys/stat.h>

#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <set>

#include "postproc/formats/file_source.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xas/xas.hpp"

namespace steelpost::postproc {
namespace {

namespace fs = std::filesystem;

class Lister {
 public:
  Lister(const std::function<bool(const fs::path&)>& passes_over, Order& order)
      : passes_over_(passes_over), order_(order) {}

  // Depth first, in the order of the names.
  void add(const fs::path& path) {
    const std::size_t known = files_.size();
    visit(path, true);
    while (!waiting_.empty()) {
      const fs::path next = std::move(waiting_.back());
      waiting_.pop_back();
      visit(next, false);
    }
    for (InputFile& file : std::span(files_).subspan(known)) {
      if (!file.named) file.input_folder = path;
    }
  }

  std::vector<InputFile> take() { return std::move(files_); }

 private:
  void visit(const fs::path& path, bool named) {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) {
      files_.push_back({path, named});  // reading it will say what is wrong
      return;
    }
    // Links and other spellings of one path share these two numbers.
    const auto [known, is_new] = seen_.try_emplace({status.st_dev, status.st_ino}, files_.size());
    if (S_ISDIR(status.st_mode)) {
      if (is_new) walk(path);
    } else if (!is_new) {
      files_[known->second].named = files_[known->second].named || named;
    } else {
      files_.push_back({path, named});
    }
  }

  void walk(const fs::path& folder) {
    std::error_code error;
    std::set<fs::path> entries;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      if (!entry->path().filename().native().starts_with('.') && !passes_over_(entry->path()))
        entries.insert(entry->path());
    }
    if (error)
      order_.refuse("CannotRead", source_name(folder), 0, {"The folder cannot be read: ", error.message(), "."});
    waiting_.insert(waiting_.end(), entries.rbegin(), entries.rend());
  }

  const std::function<bool(const fs::path&)>& passes_over_;
  Order& order_;
  std::vector<fs::path> waiting_;
  std::vector<InputFile> files_;
  std::map<std::pair<dev_t, ino_t>, std::size_t> seen_;
};

// A folder holds drawings and notes too. But a file with an order's extension was meant as an order.
bool meant_as_order(const InputFile& file) {
  const std::string extension = upper_case(file.path.extension().native());
  const std::set<std::string_view> known{".PXML", ".NC",  ".NC1", ".DSTV", ".ABS", ".BVBS",
                                         ".UNI",  ".XNC", ".XAS", ".WIA",  ".STP", ".STEP"};
  return file.named || known.contains(extension);
}

// By the canonical path of an included file: the first input that includes it. A file that an Include could not reach
// has no path, and stands here by its bare name in capitals.
using Includers = std::map<std::string, std::string>;

class InputReader {
 public:
  InputReader(Order& order, Includers& includers, const ReadSettings& settings)
      : order_(order), includers_(includers), settings_(settings) {}

  // False where a file was read as an order before it turned out to be included, so that its steel is there twice.
  bool read_all(const std::vector<InputFile>& files, const std::function<void(std::size_t)>& on_file) {
    std::vector<std::pair<const InputFile*, std::string>> done;
    for (std::size_t index = 0; index < files.size(); on_file(++index)) {
      const std::string path = files_of(settings_).resolved(files[index].path);
      if (const auto includer = includers_.find(path); includer != includers_.end()) {
        pass_over_included(files[index], includer->second);
      } else if (const std::string* seeker = seeker_of(files[index])) {
        hold_back(files[index], *seeker);
      } else {
        read(files[index], files.size() > 1);
        done.emplace_back(&files[index], path);
      }
    }
    return std::ranges::none_of(
        done, [&](const auto& each) { return includers_.contains(each.second) || seeker_of(*each.first) != nullptr; });
  }

 private:
  // Another input, whose Include of a file of this name failed.
  [[nodiscard]] const std::string* seeker_of(const InputFile& file) const {
    const auto seeker = includers_.find(upper_case(file.path.filename().native()));
    return seeker == includers_.end() || seeker->second == source_name(file.path) ? nullptr : &seeker->second;
  }

  void hold_back(const InputFile& file, const std::string& seeker) {
    order_.note(
        Severity::error, "HeldBack", source_name(file.path), 0,
        {"The file is not made: ", seeker, " fails to include a file of this name, and may order another count ",
         "of it. Mend that Include, or run this file alone if it is an order of its own."});
  }

  void pass_over_included(const InputFile& file, const std::string& includer) {
    order_.note(file.named ? Severity::warning : Severity::info, "Included", source_name(file.path), 0,
                {"The file is included by ", includer,
                 ", so only what that takes from it is made. Run it alone to make all of it."});
  }

  void read(const InputFile& file, bool has_others) {
    const std::string name = source_name(file.path);
    absl::StatusOr<std::string> bytes = files_of(settings_).read(file.path, kMostFileBytes);
    const auto fail = [&](const char* code, std::uint32_t line, const std::string& cause, const char* remedy) {
      if (meant_as_order(file)) {
        order_.refuse(code, name, line, {"The file cannot be read: ", cause, ". ", remedy});
      } else {
        order_.note(Severity::info, "PassedOver", name, 0, {"The file was passed over: ", cause, "."});
      }
    };
    constexpr const char* kCheckStart = "Check that it is an order, and that its start is whole.";
    if (!bytes.ok()) {
      const std::string cause(bytes.status().message());
      if (absl::IsOutOfRange(bytes.status())) return fail("TooLarge", 0, cause, "Split it.");
      if (absl::IsUnimplemented(bytes.status())) return fail("UnknownFormat", 1, cause, kCheckStart);
      return fail("CannotRead", 0, cause, "Check its path and its rights.");
    }

    const std::pair content(bytes->size(), has_others ? std::hash<std::string>{}(*bytes) : 0);
    const std::size_t claims = order_.claims.size();
    const std::size_t items = order_.items.size();
    const std::size_t requests = order_.requests.size();
    ReadSettings settings = settings_;
    if (!file.input_folder.empty()) settings.include_roots.push_back(file.input_folder);
    if (!meant_as_order(file) && is_other_step(head_of(*bytes))) return fail("FormatNotSupported", 1, kIsOtherStep, "");
    const ReadOutcome outcome = read_order(name, std::move(*bytes), order_, settings);
    if (outcome == ReadOutcome::empty) fail("EmptyFile", 1, "it is empty", "Export it again.");
    if (outcome == ReadOutcome::foreign) fail("UnknownFormat", 1, kIsNoOrder, kCheckStart);
    for (const Request& request : std::span(order_.requests).subspan(requests)) {
      for (const std::string& path : request.included_paths) {
        if (!path.empty()) includers_.emplace(path.starts_with('/') ? path : upper_case(path), name);
      }
    }
    // A file that names no mark or element can still be a copy of another.
    if (order_.claims.size() > claims || order_.items.size() == items) return;
    if (const auto [first, is_new] = unnamed_by_content_.try_emplace(content, name); !is_new) {
      order_.note(Severity::warning, "Repeated", name, 1,
                  {name, " is a copy of ", first->second, ", and both are made. Remove one if that is not meant."});
    }
  }

  Order& order_;
  Includers& includers_;
  const ReadSettings& settings_;
  std::map<std::pair<std::size_t, std::size_t>, std::string> unnamed_by_content_;
};

}  // namespace

std::string source_name(const fs::path& path) { return as_valid_utf8(path.native()); }

absl::StatusOr<std::string> read_file(const fs::path& path, std::uintmax_t most_bytes) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) {
    return fs::exists(path, error) ? absl::InvalidArgumentError("it is not a regular file")
                                   : absl::NotFoundError("it does not exist");
  }
  if (size > most_bytes)
    return absl::OutOfRangeError(drivers::sentence({"it has ", size, " bytes, and the limit is ", most_bytes}));
  // A stream costs more than reading a small file does.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  if (file == nullptr || std::setvbuf(file.get(), nullptr, _IONBF, 0) != 0 ||
      std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
    return absl::UnavailableError(std::strerror(errno));
  }
  return bytes;
}

std::vector<InputFile> list_inputs(const std::vector<std::string>& inputs,
                                   const std::function<bool(const fs::path&)>& passes_over, Order& order) {
  Lister lister(passes_over, order);
  std::set<fs::path> given;
  for (const std::string& input : inputs) {
    const fs::path path = fs::path(input).lexically_normal();
    if (given.insert(path).second) lister.add(input);
  }
  return lister.take();
}

void read_inputs(const std::vector<InputFile>& files, Order& order, const std::function<void(std::size_t)>& on_file,
                 const ReadSettings& settings) {
  const Order before = order;
  Includers includers;
  if (!InputReader(order, includers, settings).read_all(files, on_file)) {
    order = before;
    InputReader(order, includers, settings).read_all(files, [](std::size_t) {});
  }
  xas::add_parts(order, settings);
  order.find_repeats();
}

}  // namespace steelpost::postproc
