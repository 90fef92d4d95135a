#include "postproc/formats/stock/columns.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

namespace steelpost::postproc::stock {
namespace {

// By field, each between blanks. Of two columns with one meaning, the one whose name stands before the bar is taken.
constexpr std::array<std::string_view, kFields> kNames{
    " section sectionname profile profilename profil querschnitt | size shape designation description bezeichnung "
    "abmessung ",
    " grade steelgrade materialgrade guete gute stahlguete materialguete stahlsorte werkstoff | quality steelquality "
    "steel sorte qualitaet ",
    " material | ",
    " diameter durchmesser bardiameter dia | d dm ",
    " thickness platethickness dicke blechdicke staerke thk | t ",
    " length stocklength barlength len laenge lange lagerlaenge | l ",
    " width platewidth breite | w b ",
    " count quantity qty pieces pcs onhand qtyonhand instock anzahl stueck stueckzahl stk menge bestand | amount "
    "available supply n ",
    " heat heatnumber heatno heatnr heatid cast castnumber castno charge chargennummer chargennr schmelze "
    "schmelzennummer | batch lot ",
    " id stockid stocknumber stockno barid lagernummer lagernr | tag barcode ref reference code name no nr ",
    " remnant isremnant offcut isoffcut rest reststueck drop | ",
    " kind type art typ | form category status "};

constexpr std::array<std::pair<std::string_view, double>, 12> kUnits{{{"mm", 1},
                                                                      {"cm", 10},
                                                                      {"m", 1000},
                                                                      {"meter", 1000},
                                                                      {"meters", 1000},
                                                                      {"metre", 1000},
                                                                      {"metres", 1000},
                                                                      {"in", 25.4},
                                                                      {"inch", 25.4},
                                                                      {"inches", 25.4},
                                                                      {"ft", 304.8},
                                                                      {"feet", 304.8}}};

struct Meaning {
  Field field = kFields;
  double unit_mm = 1;
  bool is_sure = false;
};

// "Length", "length_mm", "Länge [m]" or "length in ft"
Meaning meaning_of(const std::string& heading) {
  const std::string word = plain_word(heading);
  for (std::size_t cut = word.size(); cut > 0; --cut) {
    std::string_view rest = std::string_view(word).substr(cut);
    if (rest.starts_with("in") && unit_mm(rest.substr(2))) rest.remove_prefix(2);
    const std::optional<double> unit = rest.empty() ? 1 : unit_mm(rest);
    for (std::uint8_t field = 0; unit && field < kFields; ++field) {
      const std::size_t at = kNames[field].find(" " + word.substr(0, cut) + " ");
      if (at != std::string_view::npos && (rest.empty() || (field >= kDiameter && field <= kWidth)))
        return {static_cast<Field>(field), *unit, at < kNames[field].find('|')};
    }
  }
  return {};
}

}  // namespace

Columns::Columns(const csv::Record& headings) {
  constexpr std::size_t kLongestHeading = 60;
  std::array<bool, kFields> is_sure{};
  for (std::size_t place = 0; place < headings.cells.size(); ++place) {
    const std::string& heading = headings.cells[place];
    const Meaning meaning = heading.size() > kLongestHeading ? Meaning{} : meaning_of(heading);
    if (meaning.field == kFields || (has(meaning.field) && !meaning.is_sure)) {
      if (!heading.empty()) unknown.push_back(heading);
      continue;
    }
    if (has(meaning.field)) {
      if (is_sure[meaning.field]) doubled = heading;
      unknown.push_back(by_field[meaning.field]->heading);
    }
    by_field[meaning.field] = {place, heading, meaning.unit_mm};
    is_sure[meaning.field] = meaning.is_sure;
  }
}

std::string plain_word(std::string_view text) {
  std::string word = absl::StrReplaceAll(
      std::string(text),
      {{"ä", "ae"}, {"Ä", "ae"}, {"ü", "ue"}, {"Ü", "ue"}, {"\u0308", "e"}, {"Ø", "dia"}, {"ø", "dia"}, {"⌀", "dia"}});
  std::erase_if(word, [](char letter) { return !absl::ascii_isalnum(static_cast<unsigned char>(letter)); });
  absl::AsciiStrToLower(&word);
  return word;
}

std::optional<double> unit_mm(std::string_view word) {
  const auto* found = std::ranges::find_if(kUnits, [&](const auto& unit) { return unit.first == word; });
  return found == kUnits.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace steelpost::postproc::stock
