#include "postproc/formats/pss/convert.hpp"

#include <map>
#include <set>

#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/dstv/write_part.hpp"
#include "postproc/formats/pss/pss.hpp"
#include "postproc/formats/step/exchange.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xas/writer.hpp"

namespace steelpost::postproc::pss {
namespace {

using drivers::Assembly;

class FileNames {
 public:
  std::string for_mark(std::string_view mark, const char* extension) {
    constexpr std::size_t kMostLetters = 60;
    std::string stem;
    for (const char letter : mark.substr(0, kMostLetters)) {
      const bool is_plain = static_cast<unsigned char>(letter) < 0x80 && std::isalnum(letter) != 0;
      stem += is_plain || (!stem.empty() && (letter == '-' || letter == '.')) ? letter : '_';
    }
    // Windows takes these for devices, whatever follows their first point.
    const std::string first = upper_case(stem.substr(0, stem.find('.')));
    const bool is_port = first.size() == 4 && (first.starts_with("COM") || first.starts_with("LPT"));
    if (is_port || std::set<std::string>{"CON", "PRN", "AUX", "NUL"}.contains(first)) stem.insert(0, "_");
    std::string name = stem + extension;
    while (!taken_.insert(upper_case(name)).second)
      name = stem + "~" + std::to_string(++repeats_[upper_case(stem)] + 1) + extension;
    return name;
  }

 private:
  std::set<std::string> taken_;
  std::map<std::string, std::size_t> repeats_;
};

std::vector<NamedText> files_of(std::span<const std::size_t> assemblies, Order& order) {
  // A part's NC file is written even where its assembly is not, and then orders those pieces loose.
  std::vector<std::uint64_t> fitted(order.items.size());
  for (const std::size_t index : assemblies) {
    const Item& whole = order.items[index];
    for (const drivers::Member& member : whole.workpiece.as<Assembly>().members) {
      if (member.item) (whole.is_to_be_made() ? fitted[*member.item] : order.items[*member.item].count) += whole.count;
    }
  }
  FileNames names;
  std::vector<NamedText> files;
  std::vector<std::string> file_of(order.items.size());
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    Item& item = order.items[index];
    const auto* part = item.workpiece.find<drivers::Part>();
    if (part != nullptr && item.is_to_be_made()) {
      const auto write = [&](const std::string& stem, std::uint64_t count) {
        files.push_back({names.for_mark(stem, ".nc1"), dstv::nc_text_of(*part, {item.order, "", item.id, count})});
        return files.back().name;
      };
      // A file that an assembly names is made only as the assembly says.
      if (fitted[index] > 0) file_of[index] = write(item.id, fitted[index]);
      if (item.count > 0) write(fitted[index] > 0 ? item.id + "-loose" : item.id, item.count);
    }
    item.count += fitted[index];
  }
  for (const std::size_t index : assemblies) {
    const Item& whole = order.items[index];
    if (!whole.is_to_be_made()) continue;
    files.push_back({names.for_mark(whole.id, ".xas"),
                     xas::text_of(whole, [&](const drivers::Member& member) { return file_of[*member.item]; })});
  }
  return files;
}

}  // namespace

std::vector<NamedText> convert_model(const std::string& name, std::string bytes, const ReadSettings& settings,
                                     Order& order) {
  DecodedText decoded = decode(std::move(bytes), settings.code_page);
  if (!decoded.failure.empty() || !step::recognises(head_of(decoded.text))) {
    order.refuse("FormatNotSupported", name, 1,
                 {"Only a PSS model is converted into a folder, and this file is none. Name a file to convert it to."});
    return {};
  }
  note_code_page(decoded.guessed_code_page, name, order);
  SourceText source{name, std::move(decoded.text), settings};
  const std::vector<std::size_t> assemblies = read_unassembled(source, order);
  judge_assemblies(order);
  if (!order.lists.empty()) {
    order.note(Severity::info, "NotConverted", name, 0,
               {"NC and XAS hold no bolts, site welds or coatings. \"steelpost run\" lists them from the model."});
  }
  return files_of(assemblies, order);
}

}  // namespace steelpost::postproc::pss
