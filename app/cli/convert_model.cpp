#include <set>
#include <sstream>

#include "app/cli/output.hpp"
#include "app/cli/plant_file.hpp"
#include "app/cli/terminal.hpp"
#include "postproc/formats/file_source.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/pss/convert.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

namespace fs = std::filesystem;
using postproc::source_name;
using postproc::pss::NamedText;

// The folder is run as a whole, so a part of an earlier revision would be made too.
void warn_of_other_orders(const fs::path& folder, const std::vector<NamedText>& files, postproc::Order& order) {
  std::set<std::string> others;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string extension = postproc::upper_case(entry.path().extension().native());
    if (extension == ".NC1" || extension == ".XAS") others.insert(entry.path().filename());
  }
  for (const NamedText& file : files) others.erase(file.name);
  if (others.empty()) return;
  order.note(postproc::Severity::warning, "OtherFiles", source_name(folder), 0,
             {"The folder holds ", others.size(), " NC or XAS files that are not of this model, such as ",
              source_name(*others.begin()), ". They are made with it: remove them if they are out of date."});
}

// How many files are written.
std::size_t write_model(const fs::path& in, const fs::path& folder, const Options& options, postproc::Order& order) {
  const postproc::Plant plant = load_plant(options.plant, order);
  if (plant.empty()) return 0;
  absl::StatusOr<std::string> bytes = postproc::disk().read(in, postproc::kMostFileBytes);
  if (!bytes.ok()) {
    order.refuse("CannotRead", source_name(in), 0,
                 {"The file cannot be read: ", std::string(bytes.status().message()), ". Check its path and rights."});
    return 0;
  }
  postproc::ReadSettings settings = plant.read_settings();
  settings.code_page = options.code_page;
  const std::vector<NamedText> files =
      postproc::pss::convert_model(source_name(in), std::move(*bytes), settings, order);
  if (files.empty()) return 0;
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  StagedFiles staged;
  absl::Status status;
  for (const NamedText& file : files) {
    if (status.ok()) status = staged.write(folder / file.name, [&](std::ostream& stream) { stream << file.text; });
  }
  if (status.ok()) status = staged.commit();
  if (!status.ok()) {
    order.refuse("CannotWrite", source_name(folder), 0, {source_name(std::string(status.message())), "."});
    return 0;
  }
  warn_of_other_orders(folder, files, order);
  return files.size();
}

}  // namespace

int convert_model(const Options& options, const Console& console) {
  postproc::Report report;
  const std::size_t written = write_model(options.inputs.front(), options.out, options, report.order);
  report.outcomes.resize(report.order.items.size());
  // The table of a run has nothing to say here.
  std::ostringstream table;
  const int status = show(report, options.json, "", {options.json ? console.out : table, console.err});
  console.err << drivers::sentence(
      {written, written == 1 ? " file is" : " files are", " written to ", printable(source_name(options.out)), ".\n"});
  return status;
}

}  // namespace steelpost::app
