#include "app/station/desk/kept_files.hpp"

#include "app/station/desk/texts.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;
using postproc::disk;
using postproc::ReadSettings;
using postproc::SectionRow;

constexpr std::string_view kHome = "/:delivery";
constexpr std::string_view kMissing = "it does not exist";
constexpr std::size_t kMostNameBytes = 255;

std::string at_home(const std::string& name) { return std::string(kHome) + "/" + name; }
bool is_at_home(const std::string& path) { return path.starts_with(kHome) && path[kHome.size()] == '/'; }
std::string name_at_home(const std::string& path) { return path.substr(kHome.size() + 1); }

fs::path plain_path(const fs::path& path) {
  const fs::path plain = path.lexically_normal();
  return plain.has_filename() ? plain : plain.parent_path();
}

// Each key of a section's row, and its value.
std::string packed_section(SectionRow row) {
  std::vector<std::string> texts;
  for (const drivers::Setting& setting : row.settings()) {
    texts.emplace_back(setting.key);
    std::string& value = texts.emplace_back();
    if (const auto* number = std::get_if<double*>(&setting.field)) value = postproc::decimal(**number, 9);
    if (const auto* text = std::get_if<std::string*>(&setting.field)) value = **text;
    if (const auto* list = std::get_if<std::vector<std::string>*>(&setting.field)) value = packed(**list);
  }
  return packed(texts);
}

SectionRow unpacked_section(const std::string& all) {
  SectionRow row;
  const std::vector<std::string> texts = unpacked(all);
  for (const drivers::Setting& setting : row.settings()) {
    for (std::size_t key = 0; key + 1 < texts.size(); key += 2) {
      if (texts[key] != setting.key) continue;
      const std::string& value = texts[key + 1];
      if (const auto* number = std::get_if<double*>(&setting.field))
        **number = postproc::parse_number(value).value_or(0);
      if (const auto* text = std::get_if<std::string*>(&setting.field)) **text = value;
      if (const auto* list = std::get_if<std::vector<std::string>*>(&setting.field)) **list = unpacked(value);
    }
  }
  return row;
}

std::string packed_settings(const ReadSettings& settings) {
  std::vector<std::string> mappings;
  std::vector<std::string> sections;
  for (const postproc::PathMapping& mapping : settings.path_map) mappings.push_back(packed({mapping.from, mapping.to}));
  for (const SectionRow& row : *settings.sections) sections.push_back(packed_section(row));
  return packed({settings.code_page, settings.picks_stock_meshes ? "pick" : "weld", packed(settings.include_roots),
                 packed(mappings), packed(sections)});
}

ReadSettings unpacked_settings(const std::string& all) {
  const std::vector<std::string> texts = unpacked(all);
  ReadSettings settings{
      .include_roots = unpacked(texts.at(2)), .code_page = texts.at(0), .picks_stock_meshes = texts.at(1) == "pick"};
  for (const std::string& mapping : unpacked(texts.at(3)))
    settings.path_map.push_back({unpacked(mapping).at(0), unpacked(mapping).at(1)});
  std::vector<SectionRow> sections;
  for (const std::string& row : unpacked(texts.at(4))) sections.push_back(unpacked_section(row));
  settings.sections = std::make_shared<const std::vector<SectionRow>>(std::move(sections));
  return settings;
}

}  // namespace

std::int64_t store_blob(Sql& sql, std::string_view bytes) {
  const std::string digest = digest_of(bytes);
  if (const auto known = sql.integer("SELECT id FROM blobs WHERE digest = ?", {digest})) return *known;
  return sql.insert("INSERT INTO blobs (digest, bytes) VALUES (?, coalesce(?, x''))", {digest, Blob{bytes}});
}

KeptFiles::KeptFiles(const Site& site, Search search)
    : settings_(site.plant()->read_settings()),
      search_(std::move(search)),
      most_bytes_(static_cast<std::uint64_t>(site.options.most_upload_mb) << 20) {
  settings_.code_page = site.options.code_page;
  for (fs::path& folder : search_->folders) folder = plain_path(disk().resolved(folder));
}

KeptFiles::KeptFiles(Sql& sql, std::int64_t order_id) {
  const auto settings =
      sql.text("SELECT bytes FROM orders JOIN blobs ON blobs.id = settings_id WHERE orders.id = ?", {order_id});
  if (!settings) throw Refusal(Why::not_found, "NotFound", "There is no order " + std::to_string(order_id) + ".");
  settings_ = unpacked_settings(*settings);
  sql.each(
      "SELECT role, path, coalesce(bytes, text) FROM order_files LEFT JOIN blobs ON blobs.id = blob_id "
      "WHERE order_id = ? ORDER BY order_files.rowid",
      {order_id}, [&](const Row& row) {
        const std::string role = row.text(0);
        if (role == "input") return inputs_.push_back(row.text(1));
        (role == "file" ? files_ : role == "lead" ? leads_ : failures_).emplace(row.text(1), row.text(2));
      });
}

KeptFiles KeptFiles::of_upload(const Site& site, std::string_view name, std::string bytes) {
  const auto plant = site.plant();
  KeptFiles files(site, {.folders = {plant->include_roots.begin(), plant->include_roots.end()}});
  std::string label = readable_path(name, site.options.code_page);
  label = postproc::as_valid_utf8(label.substr(label.find_last_of("/\\") + 1, kMostNameBytes));
  std::ranges::replace_if(label, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  files.add_input(label.find_first_not_of(". ") == std::string::npos ? "upload" : label, std::move(bytes));
  return files;
}

void KeptFiles::add_input(const std::string& name, std::optional<std::string> bytes) {
  inputs_.push_back(name);
  if (!bytes) return;
  size_bytes_ += bytes->size();
  files_.emplace(at_home(name), std::move(*bytes));
}

ReadSettings KeptFiles::settings_with_files() {
  ReadSettings settings = settings_;
  settings.accept_unreleased = true;
  settings.files = std::shared_ptr<FileSource>(std::shared_ptr<void>(), this);
  return settings;
}

std::string KeptFiles::source_of(const std::string& input) const {
  std::string source = readable_path(input, settings_.code_page);
  const bool is_taken = source != input && std::ranges::count(inputs_, source) > 0;
  return is_taken ? postproc::source_name(input) : source;
}

// The readers know an input by its source, and seek what it names in that one's folder.
void KeptFiles::respell(const std::string& name, const std::string& source) {
  leads_.emplace(at_home(source), resolved(name));
  for (fs::path own = fs::path(name).parent_path(), shown = fs::path(source).parent_path();
       own != shown && !own.empty() && !respelt_folders_.contains(at_home(shown));
       own = own.parent_path(), shown = shown.parent_path()) {
    const auto lies_there = [start = shown.native() + "/"](const std::string& input) {
      return input.starts_with(start);
    };
    if (std::ranges::none_of(inputs_, lies_there)) respelt_folders_.emplace(at_home(shown), at_home(own));
  }
}

postproc::Order KeptFiles::read_inputs(bool are_named) {
  std::vector<postproc::InputFile> listed;
  for (const std::string& name : inputs_) {
    const std::string source = source_of(name);
    if (source != name) respell(name, source);
    const std::size_t slash = name.find('/');
    const bool is_loose = slash == std::string::npos;
    listed.push_back({source, is_loose && are_named, is_loose ? "" : name.substr(0, slash)});
  }
  postproc::Order order;
  postproc::read_inputs(listed, order, [](std::size_t) {}, settings_with_files());
  return order;
}

void KeptFiles::store(Sql& sql, std::int64_t order_id) const {
  const auto add = [&](const char* role, const std::string& path, Value blob, Value text) {
    sql.run("INSERT INTO order_files VALUES (?, ?, ?, ?, ?)", {order_id, role, path, blob, text});
  };
  sql.run("UPDATE orders SET settings_id = ? WHERE id = ?", {store_blob(sql, packed_settings(settings_)), order_id});
  for (const std::string& name : inputs_) add("input", name, nullptr, nullptr);
  for (const auto& [path, bytes] : files_) add("file", path, store_blob(sql, bytes), nullptr);
  for (const auto& [path, cause] : failures_) add("failure", path, nullptr, cause);
  for (const auto& [path, lead] : leads_) {
    if (lead != plain_path(path).native()) add("lead", path, nullptr, lead);
  }
}

const std::string* KeptFiles::bytes_of(const std::string& name) const {
  const auto file = files_.find(name.starts_with('/') ? name : at_home(name));
  return file == files_.end() ? nullptr : &file->second;
}

postproc::SourceText KeptFiles::text_of(const std::string& name) {
  const std::string* bytes = bytes_of(resolved(name));
  return {source_of(name), bytes == nullptr ? "" : postproc::decode(*bytes, settings_.code_page).text,
          settings_with_files()};
}

std::set<std::string> KeptFiles::companions() const {
  std::set<std::string> names;
  for (const auto& [path, bytes] : files_) {
    if (is_at_home(path)) names.insert(name_at_home(path));
  }
  for (const std::string& input : inputs_) names.erase(input);
  return names;
}

std::set<std::string> KeptFiles::missed() const {
  std::set<std::string> names;
  for (const auto& [path, cause] : failures_) {
    if (is_at_home(path) && cause == kMissing) names.insert(name_at_home(path));
  }
  return names;
}

fs::path KeptFiles::resolved(const fs::path& path) {
  const std::string full = fs::path(kHome) / path;
  if (const auto lead = leads_.find(full); lead != leads_.end()) return lead->second;
  fs::path plain = plain_path(full);
  if (!search_ || plain == kHome || files_.contains(plain) || origins_.contains(plain)) return plain;
  for (fs::path folder = plain; !respelt_folders_.empty() && is_at_home(folder); folder = folder.parent_path()) {
    const auto own = respelt_folders_.find(folder);
    if (own == respelt_folders_.end()) continue;
    plain = plain_path(own->second / plain.lexically_relative(folder));
    return leads_[full] = look_up(plain, plain);
  }
  return leads_[full] = look_up(full, plain);
}

fs::path KeptFiles::look_up(const std::string& full, const fs::path& plain) {
  if (is_at_home(full)) {
    for (const fs::path& folder : search_->folders) {
      const fs::path real = disk().resolved(folder.native() + "/" + name_at_home(full));
      if (disk().identity(real)) return taken_in(real, folder);
    }
    if (is_at_home(plain)) return plain;
  }
  const fs::path real = disk().resolved(is_at_home(full) ? plain : fs::path(full));
  return search_->lies_in_first ? taken_in(real, search_->folders.front()) : real;
}

// A link that leads out of the folder keeps its real path, which the readers hold against the roots.
fs::path KeptFiles::taken_in(const fs::path& real, const fs::path& folder) {
  if (!postproc::lies_in(real, folder)) return real;
  fs::path own = plain_path(kHome / real.lexically_relative(folder));
  if (disk().identity(real)) origins_.emplace(own, real);
  return own;
}

const std::string* KeptFiles::fetch(const std::string& path) {
  if (const std::string* bytes = bytes_of(path); bytes != nullptr || failures_.contains(path)) return bytes;
  absl::StatusOr<std::string> bytes = absl::NotFoundError(std::string(kMissing));
  if (const auto origin = origins_.find(path); search_ && (origin != origins_.end() || !is_at_home(path))) {
    bytes =
        postproc::read_file(is_at_home(path) ? origin->second : path, most_bytes_ - std::min(most_bytes_, size_bytes_));
  } else if (search_ && search_->earlier) {
    if (std::optional<std::string> earlier = search_->earlier(name_at_home(path))) bytes = std::move(*earlier);
  }
  if (!bytes.ok()) {
    failures_.emplace(path, bytes.status().message());
    return nullptr;
  }
  size_bytes_ += bytes->size();
  return &files_.emplace(path, std::move(*bytes)).first->second;
}

std::optional<std::string> KeptFiles::identity(const fs::path& path) {
  std::string own = resolved(path);
  const auto next = files_.lower_bound(own + "/");
  const bool is_folder = next != files_.end() && next->first.starts_with(own + "/");
  // What lies elsewhere is not read for this: whoever asks has yet to check that it may be.
  if (is_folder || !is_at_home(own) || fetch(own) != nullptr) return own;
  return std::nullopt;
}

absl::StatusOr<std::string> KeptFiles::read(const fs::path& path, std::uintmax_t most_bytes) {
  const std::string own = resolved(path);
  const std::string* bytes = fetch(own);
  if (bytes == nullptr) return absl::NotFoundError(failures_.at(own));
  if (bytes->size() <= most_bytes) return *bytes;
  return absl::OutOfRangeError(drivers::sentence({"it has ", bytes->size(), " bytes, and the limit is ", most_bytes}));
}

}  // namespace steelpost::station
