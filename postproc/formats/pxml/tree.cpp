#include "postproc/formats/pxml/tree.hpp"

#include <cstring>
#include <map>
#include <set>

#include "postproc/formats/bvbs/bvbs.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "postproc/formats/file_source.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/pxml/include_path.hpp"
#include "postproc/formats/pxml/merge.hpp"
#include "postproc/formats/pxml/pxml.hpp"

namespace steelpost::postproc::pxml {
namespace {

namespace fs = std::filesystem;
using drivers::sentence;

constexpr std::size_t kMostNesting = 16;
// An included file's own count as often as it is included, so that they cannot multiply.
constexpr std::size_t kMostIncludes = 10'000;
// Enough to copy 750,000 elements again. Each file that is read brings the work for copying it once.
constexpr std::int64_t kMostWork = 9'000'000;

// `in_bars` false saves looking through every bar of a large order.
std::vector<Node> includes_in(const File& file, bool in_bars) {
  std::vector<Node> includes;
  const auto may_hold_one = [&](Node node) {
    return is(node, "Bar") ? in_bars : is_table(name_of(node)) || is(node, "PXML_Document");
  };
  for (Node node = file.xml.first_child(); !node.empty(); node = next_below(file.xml, node, may_hold_one(node))) {
    if (is(node, "Include") && node.parent() != file.xml) includes.push_back(node);
  }
  return includes;
}

// The parser too stops at a zero byte.
bool mentions_include(const std::string& text) {
  return std::strstr(text.c_str(), "nclude") != nullptr || std::strstr(text.c_str(), "NCLUDE") != nullptr;
}

// Turns the bytes of a file into PXML text, and tells whether they were BVBS.
absl::StatusOr<bool> make_pxml(SourceText& source, Order& order) {
  DecodedText decoded = decode(std::move(source.text), source.settings.code_page);
  if (!decoded.failure.empty()) return absl::InvalidArgumentError(decoded.failure + ". Save it as UTF-8.");
  note_code_page(decoded.guessed_code_page, source.name, order);
  source.text = std::move(decoded.text);
  const std::string head = head_of(source.text);
  if (recognises(head) || translate_to_pxml(source, order)) return bvbs::recognises(head);
  return absl::InvalidArgumentError("it is not PXML, nor BVBS or Unitechnik that can be read. Check the path.");
}

// Follows includes depth first, and reads each file once.
class Includer {
 public:
  Includer(std::deque<File>& files, const ReadSettings& settings, unsigned flags, Order& order)
      : files_(files), settings_(settings), flags_(flags), order_(order) {}

  // Gives the paths of the files that it read, and the bare names of those that it could not reach.
  std::vector<std::string> follow(std::vector<Node> includes) {
    known_.emplace(files_of(settings_).resolved(files_.front().name), &files_.front());
    open_.push_back({&files_.front(), fs::path(files_.front().name).parent_path(), std::move(includes)});
    while (!open_.empty()) {
      Open& current = open_.back();
      if (current.next == current.includes.size()) {
        open_.pop_back();
      } else if (is_past_limit_) {
        paths_.push_back(file_name_in(current.includes[current.next++]));
      } else {
        step(*current.file, current.includes[current.next]);
      }
    }
    return std::move(paths_);
  }

  // Then the rest were not followed, and a finding says so.
  [[nodiscard]] bool is_past_limit() const { return is_past_limit_; }

 private:
  struct Open {
    File* file;
    fs::path folder;
    std::vector<Node> includes;
    std::size_t next = 0;
  };

  // Either settles this Include, or opens the file that it names, to come back when that is done.
  void step(File& file, Node include) {
    const std::size_t depth = open_.size();
    const absl::StatusOr<Directive> directive = read_directive(include);
    absl::Status status = directive.status();
    bool reached = false;
    if (status.ok() && !directive->path.empty()) {
      const absl::StatusOr<const File*> included = file_for(directive->path);
      if (open_.size() > depth) return;
      reached = included.ok();
      includes_of_[&file] += 1 + (reached ? includes_of_[*included] : 0);
      if (includes_of_[&file] > kMostIncludes) {
        status = absl::ResourceExhaustedError(sentence(
            {"the limit is ", kMostIncludes, " includes, with those in the included files. Split the order."}));
      } else {
        status = reached ? take(file, include, **included, *directive) : included.status();
      }
    }
    if (status.ok()) {
      include.parent().remove_child(include);
    } else {
      if (!reached) paths_.push_back(file_name_in(include));
      const std::string failure = sentence({directive.ok() ? quoted_path(directive->path) : "The file",
                                            " cannot be included: ", std::string(status.message())});
      mark_failed(include, failure);
      is_past_limit_ = absl::IsResourceExhausted(status);
      if (is_past_limit_) order_.refuse("BadInclude", file.name, file.line_of(include) - file.lines_before, {failure});
    }
    ++open_.back().next;
  }

  static std::string quoted_path(const std::string& path) {
    constexpr std::size_t kMostShownBytes = 260;
    return path.size() <= kMostShownBytes ? "\"" + path + "\"" : quoted(std::string_view(path));
  }

  absl::Status take(File& file, Node include, const File& included, Directive directive) {
    directive.takes_all = lists_.contains(&included);
    absl::Status status = merge(file, include.parent(), included, directive, false, work_left_);
    // The format's own example has the condition "cageXy" find "cageXY".
    if (!absl::IsNotFound(status) || !merge(file, include.parent(), included, directive, true, work_left_).ok())
      return status;
    order_.note(Severity::warning, "FilterCase", file.name, file.line_of(include) - file.lines_before,
                {"The filters match in ", quoted_path(directive.path),
                 " only where capitals and small letters count as the same, and that match is made. Check it."});
    return absl::OkStatus();
  }

  absl::StatusOr<const File*> file_for(const std::string& written) {
    const absl::StatusOr<fs::path> path = find_included(written, open_.back().folder, open_.front().folder, settings_);
    if (!path.ok()) return path.status();
    if (const auto known = known_.find(*path); known != known_.end()) {
      const auto first = std::ranges::find(open_, known->second.value_or(nullptr), &Open::file);
      if (first == open_.end()) return known->second;
      std::string cycle;
      for (const Open& each : std::span(first, open_.end())) cycle += each.file->name + " includes ";
      return absl::InvalidArgumentError("that is a cycle, as " + cycle + first->file->name + ". Remove one Include.");
    }
    if (open_.size() > kMostNesting) {
      return absl::OutOfRangeError(sentence({"includes nest at most ", kMostNesting, " deep. Include it higher up."}));
    }
    return known_.emplace(*path, open(*path)).first->second;
  }

  absl::StatusOr<const File*> open(const fs::path& path) {
    absl::StatusOr<std::string> bytes = files_of(settings_).read(path, bytes_left_);
    if (!bytes.ok()) return absl::NotFoundError(std::string(bytes.status().message()) + ". Check its path and rights.");
    bytes_left_ -= bytes->size();
    work_left_ += std::ssize(*bytes);
    paths_.push_back(path);
    SourceText source{shown_name(path), std::move(*bytes), settings_};
    const absl::StatusOr<bool> is_list = make_pxml(source, order_);
    if (!is_list.ok()) return is_list.status();
    File& file = files_.emplace_back(source.name, std::move(source.text), files_.back().last_line());
    if (*is_list) lists_.insert(&file);
    if (!file.parse(flags_, order_) || !file.read_info(order_))
      return absl::InvalidArgumentError("it cannot be read, as its own finding says.");
    open_.push_back({&file, path.parent_path(), includes_in(file, true)});
    return &file;
  }

  // From the input's folder as the user wrote it, where it lies there.
  [[nodiscard]] std::string shown_name(const fs::path& path) const {
    const fs::path& folder = open_.front().folder;
    const fs::path relative = path.lexically_relative(files_of(settings_).resolved(folder));
    return source_name(relative.empty() || *relative.begin() == ".." ? path : folder / relative);
  }

  std::deque<File>& files_;
  const ReadSettings& settings_;
  unsigned flags_;
  Order& order_;
  std::vector<Open> open_;
  std::map<fs::path, absl::StatusOr<const File*>> known_;
  std::set<const File*> lists_;
  std::vector<std::string> paths_;
  std::uintmax_t bytes_left_ = kMostFileBytes;
  std::int64_t work_left_ = kMostWork;
  std::map<const File*, std::size_t> includes_of_;
  bool is_past_limit_ = false;
};

}  // namespace

bool Tree::load(SourceText& source, Order& order, unsigned flags) {
  const bool in_bars = mentions_include(source.text);
  File& file = files_.emplace_back(source.name, std::move(source.text), 0);
  bool usable = file.parse(flags, order);
  std::vector<Node> includes = usable ? includes_in(file, in_bars) : std::vector<Node>();
  std::vector<std::string> paths;
  if (!includes.empty()) {
    Includer includer(files_, source.settings, flags, order);
    paths = includer.follow(std::move(includes));
    usable = !includer.is_past_limit();
    if (usable) report_failures(order);
  }
  // Only now, as DocInfo too may hold an Include.
  usable = usable && file.read_info(order);
  order.requests.push_back({file.name, file.info.id, file.info.wants_production_time, std::move(paths)});
  return usable;
}

void Tree::report_failures(Order& order) {
  // A file that is included twice brings its failures twice.
  std::set<std::pair<std::uint32_t, std::string>> failures;
  for (const Node include : includes_in(delegate(), true)) failures.emplace(line_of(include), failure_of(include));
  for (const auto& [line, failure] : failures)
    order.refuse("BadInclude", file_at(line).name, line - file_at(line).lines_before, {failure});
  whole_ = failures.empty();
}

const File& Tree::file_at(std::uint32_t line) const {
  if (files_.size() == 1 || line == 0) return delegate();
  return *(std::ranges::lower_bound(files_, line, {}, &File::lines_before) - 1);
}

void Tree::locate(std::string& source, std::uint32_t& line) const {
  const File& file = file_at(line);
  if (&file == &delegate()) return;
  source = file.name;
  line -= file.lines_before;
}

}  // namespace steelpost::postproc::pxml
