#pragma once

#include <set>

#include "app/station/base/site.hpp"
#include "postproc/formats/file_source.hpp"

namespace steelpost::station {

// Where a new delivery's relative paths lead.
struct Search {
  std::vector<std::filesystem::path> folders;  // the first that has the file gives it
  bool lies_in_first = false;                  // the delivery itself does, so an absolute path may lead there too
  // Gives a file that none of them has.
  std::function<std::optional<std::string>(const std::string& name)> earlier;
};

// The files of one delivery, in a folder that is on no disk. It keeps all that reading them asks for, so that they
// read the same way again from the database alone.
class KeptFiles final : public postproc::FileSource {
 public:
  KeptFiles(const Site& site, Search search);
  // Those of an order.
  KeptFiles(Sql& sql, std::int64_t order_id);
  // One file from outside. Its name is only a label, and what it includes must lie in the plant's roots.
  static KeptFiles of_upload(const Site& site, std::string_view name, std::string bytes);

  // `name` is relative. Without bytes it is sought like any other file.
  void add_input(const std::string& name, std::optional<std::string> bytes = {});
  // Unreleased steel is read too, as the station has a gate of its own.
  postproc::Order read_order() { return read_inputs(true); }
  // As files that merely lie in a folder: one that is no order, and is not named like one, is passed over.
  postproc::Order read_as_strays() { return read_inputs(false); }
  // From now on it has only what has been read.
  void stop_searching() { search_.reset(); }
  void store(Sql& sql, std::int64_t order_id) const;

  [[nodiscard]] const std::vector<std::string>& inputs() const { return inputs_; }
  // What items and findings call that input.
  [[nodiscard]] std::string source_of(const std::string& input) const;
  // Null where it has not been read.
  [[nodiscard]] const std::string* bytes_of(const std::string& name) const;
  [[nodiscard]] postproc::SourceText text_of(const std::string& name);
  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }
  // Of the delivery's own folder: the files that inputs name, and those that they name in vain.
  [[nodiscard]] std::set<std::string> companions() const;
  [[nodiscard]] std::set<std::string> missed() const;

  std::filesystem::path resolved(const std::filesystem::path& path) override;
  std::optional<std::string> identity(const std::filesystem::path& path) override;
  absl::StatusOr<std::string> read(const std::filesystem::path& path, std::uintmax_t most_bytes) override;

 private:
  postproc::Order read_inputs(bool are_named);
  void respell(const std::string& name, const std::string& source);
  postproc::ReadSettings settings_with_files();
  std::filesystem::path look_up(const std::string& full, const std::filesystem::path& plain);
  std::filesystem::path taken_in(const std::filesystem::path& real, const std::filesystem::path& folder);
  const std::string* fetch(const std::string& path);

  postproc::ReadSettings settings_;
  std::optional<Search> search_;
  std::uint64_t most_bytes_ = 0;
  std::uint64_t size_bytes_ = 0;
  std::vector<std::string> inputs_;
  // All by absolute path.
  std::map<std::string, std::string> files_;
  std::map<std::string, std::string> failures_;
  std::map<std::string, std::string> leads_;
  std::map<std::string, std::string> origins_;
  std::map<std::string, std::string> respelt_folders_;  // whose names are not UTF-8, by their readable ones
};

std::int64_t store_blob(Sql& sql, std::string_view bytes);

}  // namespace steelpost::station
